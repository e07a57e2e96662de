using System.Text;
using System.Text.Unicode;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>MARC 21 in ISO 2709. Reads UTF-8, MARC-8 and 8-bit text, deciding for each record; writes UTF-8.</summary>
internal sealed class MarcIso2709Format : Format
{
    public override string Name => "marc";

    public override string Description => "MARC 21 in ISO 2709";

    public override Family Family => MarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".mrc", ".marc"];

    public override Wrapper RejectsWrapper => Iso2709.RejectsWrapper;

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        if (Flavours.OfIso2709(head) == Flavour.Unimarc)
            return Likelihood.No;
        if (Iso2709.StartsWithRecord(head) || Iso2709.StartsWithRecord(head.TrimStart("\0 \t\r\n"u8)))
            return Likelihood.Likely;
        // The first record may be the damaged one.
        var next = head[(head.IndexOf(Iso2709.RecordEnd) + 1)..];
        return Iso2709.StartsWithRecord(Sniffing.Start(next)) || (Iso2709.Number(head, 0, 5) > 0 && head.Length > 30 && head[10..].StartsWith("22"u8) && Iso2709.Number(head, 24, 6) >= 0)
            ? Likelihood.Possible : Likelihood.No;
    }

    public override RecordSource Open(OpenInput input, Settings settings) => new Iso2709Framer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output) =>
            Iso2709.Write((FieldRecord)record, MarcLeader.ForOutput((FieldRecord)record, workspace.Arena), output, workspace);
    }

    private sealed class Reader(Workspace workspace) : Iso2709Reader(workspace)
    {
        protected override void Decode(Text raw, FieldRecord record)
        {
            if (!Flavours.Admit(record, Flavour.Marc21, Workspace))
                return;
            var encoding = Workspace.Input.IsTranscoded ? Encoding.UTF8 : Workspace.Settings.IsMarc8 ? null : Workspace.Settings.Encoding ?? Choose(raw);
            if (encoding is UTF8Encoding)
            {
                if (Utf8.IsValid(raw))
                    return;
                Workspace.WarnOfDamagedUtf8(raw);
            }

            foreach (ref readonly var field in record.Fields)
            {
                var marc8 = new Marc8Decoder(Workspace, field.Tag);
                foreach (ref var subfield in record.SubfieldsOf(field))
                    subfield.Value = encoding is null ? marc8.Decode(subfield.Value) : Charsets.Decode(subfield.Value, encoding, Workspace.Arena);
            }
        }

        /// <summary>The record's character set, or null for MARC-8. The bytes outrank leader/09.</summary>
        private Encoding? Choose(Text raw)
        {
            var saysUnicode = raw[9] == 'a';
            var isUtf8 = Utf8.IsValid(raw);
            if (isUtf8 && saysUnicode && !raw.Span.Contains(Marc8Decoder.Escape))
                return Encoding.UTF8;

            var encoding = Ascii.IsValid(raw.Span) ? (saysUnicode && !Marc8Decoder.HasEscapes(raw) ? Encoding.UTF8 : null)
                : isUtf8 || Charsets.IsUtf8WithBareMarks(raw) || (Charsets.IsMostlyUtf8(raw) && (saysUnicode || !Marc8Decoder.IsPlausible(raw))) ? Encoding.UTF8
                : Marc8Decoder.IsPlausible(raw) ? null : Charsets.Windows1252;
            if (saysUnicode ? encoding is not UTF8Encoding : encoding is not null)
            {
                Workspace.Warn(ProblemCode.EncodingMismatch, $"leader/09 says {(saysUnicode ? "UTF-8" : "MARC-8")}, but the record was read as " + encoding switch
                {
                    null => "MARC-8, which its bytes fit",
                    UTF8Encoding => "UTF-8, which its bytes are",
                    _ => "Windows-1252; if that is wrong, name its character set with --encoding",
                });
            }

            return encoding;
        }
    }
}
