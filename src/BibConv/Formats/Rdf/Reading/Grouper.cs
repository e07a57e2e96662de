using System.IO.Hashing;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>The triples of one record as N-Triples, the root's first, and the text of its parts that could not be parsed.</summary>
internal readonly record struct Group(Origin Origin, Text Triples, Text Unparsed);

/// <summary>
/// Sorts triples of any order into records. A record is a subject with its blank nodes, its <c>wdrs:describedby</c> node, and those of its
/// <c>owl:sameAs</c> nodes that say nothing else. Beyond <paramref name="memory"/> bytes per store, all lies on disk but a bit per block.
/// </summary>
internal sealed class Grouper(int sizeLimit, int memory = 4 << 20) : IDisposable
{
    /// <summary>In the index, before a subject's blocks: another subject has it as a part. A block is its position doubled, plus 1 if it describes.</summary>
    private const long Claimed = -1;

    private readonly Spool _blocks = new(memory);
    private readonly SubjectIndex _index = new(memory);
    private readonly ByteBuffer _subject = new(), _links = new(), _content = new();
    private readonly Arena _arena = new();
    private Origin? _open;
    private bool _describes;
    private long _count;
    private byte[] _used = [];

    /// <summary>A hash of all triples, whatever their order.</summary>
    public ulong Fingerprint { get; private set; }

    /// <summary>The subject of the last triple.</summary>
    public Text LastSubject => _subject.Content;

    /// <summary>Adds a line of N-Triples. Of one that is damaged, the subject is enough.</summary>
    public void Add(in TripleLine triple, ReadOnlySpan<byte> line, in Origin origin)
    {
        if (_open is not { } open || open.Scope != origin.Scope || open.Fault != origin.Fault || triple.Subject != _subject.Content || _content.Length > Batch.Size)
            Begin(triple.Subject, origin);
        _content.Append(line);
        _content.Append((byte)'\n');
        Fingerprint += XxHash3.HashToUInt64(line);

        var isAlias = triple.Predicate.EndsWith("/2002/07/owl#sameAs>"u8);
        var isPart = triple.Object.StartsWith("_"u8) || (triple.Predicate.EndsWith("/powder-s#describedby>"u8) && triple.Object.StartsWith("<"u8));
        _describes |= !isAlias;
        if (isPart || (isAlias && triple.Object.StartsWith("<"u8)))
            Link(triple.Object, origin.Scope, isPart);
    }

    /// <summary>Adds what holds no triples: a deletion, or text that could not be parsed, with the subject and parts that it seems to have.</summary>
    public void AddUnparsed(Text subject, IEnumerable<Text> parts, Text text, in Origin origin)
    {
        Begin(subject, origin);
        _content.Append(text);
        _describes = true;
        foreach (var part in parts)
            Link(part, origin.Scope, isPart: true);
        End(isUnparsed: true);
    }

    /// <summary>The records in order of first appearance, and then whatever no record has claimed. Each is valid until the next is asked for.</summary>
    public IEnumerable<Group> Groups(CancellationToken cancellation)
    {
        End(isUnparsed: false);
        _index.Sort(cancellation);
        _used = new byte[(_count / 8) + 1];
        foreach (var takesAll in (bool[])[false, true])
        {
            for (long position = 0; position < _blocks.Length && _count > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                _arena.Reset();
                var block = Block.Read(_blocks, ref position, _arena);
                if (!IsUsed(block) && (takesAll || block.Subject.IsEmpty || !IsDependent(block.Subject, block.Origin.Scope)))
                    yield return Gather(block);
            }
        }
    }

    public void Dispose()
    {
        _blocks.Dispose();
        _index.Dispose();
    }

    private static ulong HashOf(Text subject, int scope) => XxHash3.HashToUInt64(subject, scope);

    private void Begin(Text subject, in Origin origin)
    {
        End(isUnparsed: false);
        (_open, _describes, _subject.Length, _links.Length, _content.Length) = (origin, false, 0, 0, 0);
        _subject.Append(subject);
    }

    private void Link(Text node, int scope, bool isPart)
    {
        _links.Append(node);
        _links.Append((byte)'\n');
        if (isPart && node != _subject.Content)
            _index.Add(HashOf(node, scope), Claimed);
    }

    private void End(bool isUnparsed)
    {
        if (_open is not { } origin)
            return;
        _index.Add(HashOf(_subject.Content, origin.Scope), (_blocks.Length * 2) + (_describes ? 1 : 0));
        new Block(_count++, origin, isUnparsed, _subject.Content, _links.Content, _content.Content).Write(_blocks);
        _open = null;
    }

    private bool IsUsed(in Block block) => (_used[block.Number / 8] & (1 << (int)(block.Number % 8))) != 0;

    private bool IsDependent(Text subject, int scope) =>
        _index.Find(HashOf(subject, scope)).FirstOrDefault(value => value == Claimed || value % 2 == 1, Claimed) == Claimed;

    private Group Gather(in Block root)
    {
        var (triples, unparsed, origin) = (_content, _links, root.Origin);
        (triples.Length, unparsed.Length) = (0, 0);
        List<Text> nodes = [root.Subject];
        HashSet<Text> seen = [root.Subject];
        var size = 0L;
        for (var i = 0; i < nodes.Count; i++)
        {
            if (i > 0 && !IsDependent(nodes[i], origin.Scope))
                continue;
            foreach (var block in nodes[i].IsEmpty ? [root] : BlocksOf(nodes[i], origin.Scope))
            {
                _count -= IsUsed(block) ? 0 : 1;
                _used[block.Number / 8] |= (byte)(1 << (int)(block.Number % 8));
                if (block.Origin.Fault is { } fault && (origin.Fault is null || (fault.IsError && !origin.Fault.IsError)))
                    origin = origin with { Fault = fault };
                if ((size += block.Content.Length) > sizeLimit)
                    continue;
                (block.IsUnparsed ? unparsed : triples).Append(block.Content);
                for (var links = block.Links; links.Split("\n"u8, out var link, out links);)
                {
                    if (seen.Add(link))
                        nodes.Add(link);
                }
            }
        }

        return size <= sizeLimit ? new Group(origin, triples.Content, unparsed.Content) : new Group(origin with
        {
            Fault = Finding.Error(ProblemCode.RecordTooLarge,
                $"the triples of {root.Subject.Excerpt()} take more than {sizeLimit} bytes; they are not in the rejects, and --max-record-size raises the limit"),
        }, default, default);
    }

    private IEnumerable<Block> BlocksOf(Text subject, int scope)
    {
        foreach (var value in _index.Find(HashOf(subject, scope)))
        {
            var position = value / 2;
            if (value != Claimed && Block.Read(_blocks, ref position, _arena) is var block && block.Subject == subject && block.Origin.Scope == scope)
                yield return block;
        }
    }
}
