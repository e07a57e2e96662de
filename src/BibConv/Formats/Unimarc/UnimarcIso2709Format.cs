using System.Text;
using System.Text.Unicode;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>UNIMARC in ISO 2709. Reads UTF-8, ISO 5426 and 8-bit text, deciding for each record; writes UTF-8.</summary>
internal sealed class UnimarcIso2709Format : Format
{
    public override string Name => "unimarc";

    public override string Description => "UNIMARC in ISO 2709";

    public override Family Family => UnimarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".unimarc", ".uni"];

    public override Wrapper RejectsWrapper => Iso2709.RejectsWrapper;

    public override Likelihood Detect(ReadOnlySpan<byte> head) => Flavours.OfIso2709(head) switch
    {
        Flavour.Unimarc => Likelihood.Certain,
        Flavour.Unknown when Iso2709.StartsWithRecord(head) => Likelihood.Possible,
        _ => Likelihood.No,
    };

    public override RecordSource Open(OpenInput input, Settings settings) => new Iso2709Framer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output) =>
            Iso2709.Write((FieldRecord)record, UnimarcContainer.PrepareForOutput((FieldRecord)record, workspace.Arena), output, workspace);
    }

    private sealed class Reader(Workspace workspace) : Iso2709Reader(workspace)
    {
        protected override void Decode(Text raw, FieldRecord record)
        {
            if (!Flavours.Admit(record, Flavour.Unimarc, Workspace) || Ascii.IsValid(raw.Span))
                return;
            var named = Workspace.Input.IsTranscoded ? Encoding.UTF8 : Workspace.Settings.Encoding;
            var isTwice = named is null && IsEncodedTwice(raw);
            var encoding = named ?? Choose(raw, UnimarcContainer.CharacterSets(record).ToString(), isTwice);
            if (encoding is UTF8Encoding && !Utf8.IsValid(raw))
                Workspace.WarnOfDamagedUtf8(raw);
            foreach (ref readonly var field in record.Fields)
            {
                foreach (ref var subfield in record.SubfieldsOf(field))
                    subfield.Value = Charsets.Decode(isTwice ? Narrow(subfield.Value) : subfield.Value, encoding, Workspace.Arena);
            }
        }

        /// <summary>The bytes outrank 100, which many exports in UTF-8 leave as it was.</summary>
        private Encoding Choose(Text raw, string sets, bool isTwice)
        {
            var isUtf8 = Utf8.IsValid(raw) || Charsets.IsUtf8WithBareMarks(raw) || Charsets.IsMostlyUtf8(raw);
            if (isTwice)
                Workspace.Warn(ProblemCode.BadEncoding, "the record was encoded as UTF-8 twice, which was undone; --encoding utf-8 leaves it as it is");
            else if (isUtf8 && sets is [_, _, '0', >= '2' and <= '9'])
                Workspace.Warn(ProblemCode.EncodingMismatch, "100 names an 8-bit character set, but the record was read as UTF-8, which its bytes are");
            if (isUtf8)
                return Encoding.UTF8;

            // RUSMARC has codes for the usual Cyrillic code pages.
            if (sets.Chunk(2).Select(code => new string(code) switch { "79" => 866, "89" => 1251, "99" => 20866, _ => 0 }).Max(page => (int?)page) is > 0 and var codePage)
                return CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
            var isIso5426 = Iso5426.IsPlausible(raw) && (sets.Contains("03", StringComparison.Ordinal) || raw.Span.ContainsAnyInRange((byte)0xC1, (byte)0xC8));
            if (!isIso5426 || !sets.Contains("03", StringComparison.Ordinal))
            {
                Workspace.Warn(ProblemCode.EncodingMismatch,
                    $"the record does not fit the character sets '{sets}' of 100, and was read as {(isIso5426 ? "ISO 5426" : "Windows-1252")}; if that is wrong, name its character set with --encoding");
            }

            return isIso5426 ? Iso5426.Instance : Charsets.Windows1252;
        }

        /// <summary>True if the record is UTF-8 whose characters, taken as bytes, are UTF-8 again. Real text in Latin-1 hardly ever is.</summary>
        private bool IsEncodedTwice(Text raw) => !raw.Span.ContainsAnyInRange((byte)0xC4, byte.MaxValue) && Utf8.IsValid(raw) && Utf8.IsValid(Narrow(raw));

        private Text Narrow(Text text) => Workspace.Arena.Copy(Encoding.Latin1.GetBytes(text.ToString()));
    }
}
