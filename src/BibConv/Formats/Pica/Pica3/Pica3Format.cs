using BibConv.Formats.Pica.Plus;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>PICA3, the form in which cataloguers see and type title records, by the tables in <c>mappings/pica3/</c>.</summary>
internal sealed class Pica3Format : PicaFormat
{
    public override string Name => "pica3";

    public override string Description => "PICA as cataloguers type it, in the dialects dnb, k10plus and gbv-2008";

    public override bool IsPica3 => true;

    public override IReadOnlyList<string> Extensions => [".pica3", ".p3"];

    public override Wrapper RejectsWrapper { get; } = new("", "", Terminator: "\n\n");

    /// <summary>Any text may have lines that begin with a year, so it takes a record type or a title to be sure.</summary>
    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        if (Sniffing.IsXml(head) || Sniffing.Start(head) is [(byte)'{', ..] || head.Contains((byte)0x1F))
            return Likelihood.No;
        var lines = Lines.First(head, 60).FindAll(line => !DownloadHeader.IsStart(line) && !DownloadHeader.IsDates(line));
        var fields = lines.FindAll(line => Pica3Lines.IsField(line) && !PicaPlainFormat.IsField(line));
        if (!fields.Exists(line => line.StartsWith("0500"u8) || line.StartsWith("4000"u8) || line.StartsWith("0100"u8)))
            return fields.Count * 2 > lines.Count ? Likelihood.Possible : Likelihood.No;
        return fields.Count * 2 >= lines.Count ? Likelihood.Certain : Likelihood.Possible;
    }

    protected override RecordSource CreateFramer(OpenInput input, Settings settings) => new PicaLineFramer(input, settings, isPica3: true);

    protected override Parser CreateParser(Workspace workspace) => new Pica3Reader(workspace).Read;

    protected override Serializer CreateSerializer(Workspace workspace) => new Pica3Writer(workspace).Write;
}
