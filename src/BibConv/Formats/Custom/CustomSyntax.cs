using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Custom;

/// <summary>Runs a <see cref="CustomFormat"/> in the pipeline. It is used only by name, never detected.</summary>
internal sealed class CustomSyntax(CustomFormat format) : Format
{
    private readonly Text _terminator = Text.From(format.Terminator);

    public override string Name => format.Name;

    public override string Description => "a registered format";

    public override Family Family { get; } = new CustomFamily(format);

    public override bool CanRead => format.Read is not null;

    /// <summary>The user has named it, and no other format knows better.</summary>
    public override Likelihood Detect(ReadOnlySpan<byte> head) => Likelihood.Certain;

    public override RecordSource Open(OpenInput input, Settings settings) => new TerminatorFramer(input, settings, _terminator);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(format, workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(_terminator, workspace);

    public override Wrapper WrapperFor(Settings settings) => format.Write is null ? throw new ConversionException($"--to: {Name} can only be read") : Wrapper.None;

    public override Wrapper RejectsWrapper => new("", "", Terminator: format.Terminator);

    private sealed class TerminatorFramer(OpenInput input, Settings settings, Text terminator) : Framer(input, settings)
    {
        protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
        {
            while (start < data.Length && data[start..].IndexOf(terminator) is var found && (found >= 0 || isLast))
            {
                var length = found >= 0 ? found : data.Length - start;
                if (!data.Slice(start, length).Trim(" \t\r\n"u8).IsEmpty)
                    Add(start, terminator.Is("\n"u8) ? data.Slice(start, length).TrimEnd((byte)'\r').Length : length);
                start = Math.Min(data.Length, start + length + terminator.Length);
            }

            return start;
        }

        protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOf(terminator) is >= 0 and var at ? at + terminator.Length : -1;
    }

    private sealed class Reader(CustomFormat format, Workspace workspace) : RecordReader
    {
        public override void Read(Text raw, NativeRecord record)
        {
            var custom = (CustomRecord)record;
            try
            {
                format.Read!(workspace.Decode(raw).ToString(), custom.Content);
            }
            catch (FormatException error)
            {
                workspace.Reject(ProblemCode.BadLine, error.Message);
            }

            custom.Values.AddRange(custom.Content.Statements.SelectMany(statement => statement.Values, (statement, value) => ($"{statement.Element}.{value.Part}", Text.From(value.Text))));
        }
    }

    private sealed class Writer(Text terminator, Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var text = ((CustomRecord)record).Written;
            if (text.Contains(terminator))
                workspace.Reject(ProblemCode.AmbiguousMarker, "the record's text holds the format's terminator");
            output.Append(text);
            output.Append(terminator);
        }
    }
}
