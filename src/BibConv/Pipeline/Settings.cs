using System.Text;
using BibConv.Mapping;

namespace BibConv.Pipeline;

/// <summary>The checked options of a run and the tables in force; shared by all workers.</summary>
internal sealed class Settings
{
    public Settings(ConversionOptions options, MappingSet? mappings = null)
    {
        Options = options;
        Require(options.Threads is null or (>= 1 and <= 1024), "--threads takes a number from 1 to 1024");
        Require(options.MinConfidence is null or (>= 0 and <= 1), "--min-confidence takes a number from 0 to 1");
        Require(options.MaxRecordSize is >= 1024 and <= 1 << 29, "--max-record-size takes a size from 1K to 512M");
        Require(options.BaseIri is null || Iri.TryCreate(options.BaseIri, out _), $"--base-iri: '{options.BaseIri}' is no absolute IRI");
        Require(options.Isil is null || IsIsil(options.Isil), $"--isil: '{options.Isil}' is no ISIL; one looks like DE-101");
        IsMarc8 = Charsets.IsMarc8(options.Encoding);
        Encoding = options.Encoding is null || IsMarc8 ? null : Charsets.Find(options.Encoding)
            ?? throw new ConversionException($"--encoding: '{options.Encoding}' is unknown; try utf-8, utf-16, marc-8, windows-1252 or iso-8859-1");
        Mappings = mappings ?? MappingSet.Load(options.Mappings);
        Isil = Text.From(options.Isil ?? "");
        Editor = options is { Apply.Count: 0, Values: null } ? null : Profiles.StepRunner.Prepare(options, Mappings);
    }

    public ConversionOptions Options { get; }

    public MappingSet Mappings { get; }

    /// <summary>The character set that the user named, unless it is MARC-8.</summary>
    public Encoding? Encoding { get; }

    public bool IsMarc8 { get; }

    public Text Isil { get; }

    /// <summary>Makes one worker's editor, if records are to be changed on their way.</summary>
    public Func<Workspace, IRecordEditor>? Editor { get; }

    public int Threads => Options.Threads ?? Math.Min(Environment.ProcessorCount, 32);

    public static bool IsIsil(string text) => text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '/' or ':');

    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new ConversionException(message);
    }
}
