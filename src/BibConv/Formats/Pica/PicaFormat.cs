using System.Text.Unicode;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Pica;

/// <summary>What the PICA syntaxes share: decoding, the refusal of empty records, and the choice of a dialect.</summary>
internal abstract class PicaFormat : Format
{
    /// <summary>Fills the empty record from UTF-8.</summary>
    internal delegate void Parser(Text text, PicaRecord record);

    internal delegate void Serializer(PicaRecord record, ByteBuffer output);

    public sealed override Family Family => PicaFamily.Instance;

    public virtual bool IsPica3 => false;

    public sealed override RecordSource Open(OpenInput input, Settings settings)
    {
        // Only PICA3 and the crosswalk ask for the dialect.
        var head = input.Head.ToArray();
        input.Info.FormatState = new Lazy<DialectGuess>(() => DialectClues.Of(settings.Mappings, IsPica3).Guess(
            (Utf8.IsValid(head) || Charsets.IsMostlyUtf8(head) ? System.Text.Encoding.UTF8 : Charsets.Windows1252).GetString(head)));
        return CreateFramer(input, settings);
    }

    public sealed override RecordReader CreateReader(Workspace workspace)
    {
        // A wrong --dialect is an error even if no record needs it.
        DialectChoice.Of(workspace);
        return new Reader(CreateParser(workspace), workspace);
    }

    public sealed override RecordWriter CreateWriter(Workspace workspace)
    {
        DialectChoice.Of(workspace).Output = this;
        return new Writer(CreateSerializer(workspace), IsPica3, workspace);
    }

    protected abstract RecordSource CreateFramer(OpenInput input, Settings settings);

    protected abstract Parser CreateParser(Workspace workspace);

    protected abstract Serializer CreateSerializer(Workspace workspace);

    private sealed class Reader(Parser parse, Workspace workspace) : RecordReader
    {
        public override void Read(Text raw, NativeRecord record)
        {
            var pica = (PicaRecord)record;
            parse(workspace.Decode(raw), pica);
            if (!workspace.IsRejected && pica.Content.Fields.IsEmpty)
                workspace.Reject(ProblemCode.BadField, "the record has no fields");
        }
    }

    private sealed class Writer(Serializer serialize, bool isPica3, Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var pica = (PicaRecord)record;
            if (!isPica3 && pica.Dialect is not null)
                DropUnknownLines(pica);
            if (pica.Content.Fields.IsEmpty)
                workspace.Reject(ProblemCode.BadField, "the record has no field that PICA+ can hold");
            else
                serialize(pica, output);
        }

        private void DropUnknownLines(PicaRecord record)
        {
            var content = record.Content;
            for (var i = content.Fields.Length - 1; i >= 0; i--)
            {
                if (!content.Fields[i].IsControl)
                    continue;
                workspace.Ledger.Set(content.SubfieldsOf(content.Fields[i])[0].Origin, LossReason.NoMapping);
                content.RemoveField(i);
            }
        }
    }
}
