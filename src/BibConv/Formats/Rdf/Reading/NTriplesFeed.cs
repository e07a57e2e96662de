using System.Text;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Passes lines on as they are. A damaged one goes to the record that it seems to be from, which the reader then rejects whole.</summary>
internal sealed class NTriplesFeed(Grouper grouper) : ITripleFeed
{
    private readonly Arena _arena = new(256);
    private Frame? _orphan;

    public static Likelihood Detect(ReadOnlySpan<byte> head)
    {
        var lines = Lines.First(head, 200).FindAll(line => line[0] != '#');
        // The last line may be cut off, and a damaged one is no reason to take the file for Turtle.
        var whole = lines.Count(line => TripleLine.TryParse(line, out _));
        return whole == 0 || lines.Exists(line => TurtleFramer.StartsDirective(line) || line.Trim() is [.., (byte)';' or (byte)',']) ? Likelihood.No
            : whole * 2 >= lines.Count ? Likelihood.Certain : Likelihood.Possible;
    }

    public static RecordSource Open(OpenInput input, Settings settings) => new RdfSource(input, settings, new Cutter(input, settings), grouper => new NTriplesFeed(grouper));

    public void Add(in Frame piece)
    {
        _arena.Reset();
        _ = TripleLine.TryParse(piece.Envelope is { } head ? Text.From(head.Identifier) : piece.Raw, out var triple);
        triple = triple with { Subject = Unescaped(triple.Subject), Object = triple.Object.StartsWith("<"u8) ? Unescaped(triple.Object) : triple.Object };
        Adopt(triple.Subject);
        if (triple.Subject.IsEmpty)
            _orphan = piece with { Raw = new Text(piece.Raw.Span.ToArray()) };
        else
            grouper.Add(triple, piece.Raw, new Origin(piece.Offset ?? 0, Fault: piece.Fault));
    }

    public void Complete() => Adopt(default);

    public void Dispose()
    {
    }

    /// <summary>Gives a line without a readable subject to the next subject if it holds the end of that, and else to the last.</summary>
    private void Adopt(Text next)
    {
        if (_orphan is not { } orphan)
            return;
        var end = next.Span[(next.Span.LastIndexOfAny("/#:"u8) + 1)..].TrimEnd((byte)'>');
        orphan.Raw.Split(" "u8, out var first, out _);
        var subject = !end.IsEmpty && first.Contains(end) ? next : _arena.Copy(grouper.LastSubject);
        grouper.Add(new TripleLine(subject, default, default, default), orphan.Raw, new Origin(orphan.Offset ?? 0, Fault: orphan.Fault));
        _orphan = null;
    }

    /// <summary>One IRI may be spelled with and without escapes. A line feed stays escaped, since it separates a block's links.</summary>
    private Text Unescaped(Text node) => TripleLine.TryUnescape(node, _arena, out var plain) && !plain.Span.Contains((byte)'\n') ? plain : node;

    /// <summary>A line that is too large comes without its bytes, so its beginning is sent along as the identifier of an envelope.</summary>
    private sealed class Cutter(OpenInput input, Settings settings) : Framer(input, settings)
    {
        private const int HeadLength = 1024;

        private readonly int _limit = settings.Options.MaxRecordSize;
        private Envelope? _unfinished;

        protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
        {
            for (; Lines.TryNext(data, start, isLast, out var line, out var next); start = next)
            {
                var content = Lines.Content(line);
                if (content is [] or [(byte)'#', ..])
                    MayBeEmpty = true;
                else if (content.ContainsAny("<>\"_"u8))
                    Add(start + line.Length - content.Length, content.Length, content.Length > _limit ? HeadOf(content) : null);
                else
                    Notice(start, Finding.Error(ProblemCode.StrayData, $"'{Text.Excerpt(content)}' is no triple, and was passed over"));
            }

            _unfinished = HeadOf(data[start..]);
            return start;
        }

        protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOfAny((byte)'\n', (byte)'\r');

        protected override Envelope? AbandonRecord() => _unfinished;

        private static Envelope HeadOf(ReadOnlySpan<byte> line) => new(Encoding.UTF8.GetString(line[..Math.Min(line.Length, HeadLength)]), "", IsDeleted: false);
    }
}
