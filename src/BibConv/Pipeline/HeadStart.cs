using BibConv.Formats;
using BibConv.Mapping;

namespace BibConv.Pipeline;

/// <summary>
/// Compiles tables on another core shortly before they are needed. A short run is mostly the loading of tables and of their code, on a
/// single thread otherwise.
/// </summary>
internal static class HeadStart
{
    /// <summary>The built-in tables that most conversions use, and the code that tells formats apart.</summary>
    public static void OnSharedTables() => Run(() =>
    {
        ModelSchema.Of(MappingSet.BuiltIn);
        _ = MappingSet.BuiltIn.CodeLists;
        FormatRegistry.Detect("<record><leader>"u8);
        Normalizer.Load();
    });

    /// <summary>A family's tables, once for each set of tables.</summary>
    public static void OnCrosswalk(Family family, Settings settings)
    {
        if (settings.Threads > 1)
            settings.Mappings.Compiled(_ => Run(() => family.CreateCrosswalk(new Workspace(settings))), family.Name);
    }

    private static Thread Run(Action compile)
    {
        var thread = new Thread(() =>
        {
            try
            {
                compile();
            }
            catch (Exception)
            {
                // The run meets the same fault when it asks for the table, and reports it.
            }
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }
}
