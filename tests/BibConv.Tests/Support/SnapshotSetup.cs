using System.Runtime.CompilerServices;

namespace BibConv.Tests.Support;

public static class SnapshotSetup
{
    /// <summary>Snapshots lie in a folder beside their test, and no diff tool is ever started.</summary>
    [ModuleInitializer]
    public static void Initialize()
    {
        DiffEngine.DiffRunner.Disabled = true;
        Verifier.DerivePathInfo((source, _, type, method) => new PathInfo(Path.Join(Path.GetDirectoryName(source), "Snapshots"), type.Name, method.Name));
    }
}
