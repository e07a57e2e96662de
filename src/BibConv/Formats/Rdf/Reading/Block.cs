using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Where triples come from.</summary>
/// <param name="Offset">The place in the input.</param>
/// <param name="Scope">The number of the OAI-PMH or SRU record; triples of different ones never make one record. 0 outside them.</param>
/// <param name="Envelope">The OAI-PMH header.</param>
/// <param name="Fault">What was found wrong there. An error rejects the record.</param>
internal readonly record struct Origin(long Offset, int Scope = 0, Envelope? Envelope = null, Finding? Fault = null);

/// <summary>Triples of one subject that stand together in the input, as the spool holds them.</summary>
/// <param name="Number">Counts the blocks from 0.</param>
/// <param name="Origin">Where the first triple comes from.</param>
/// <param name="IsUnparsed">True if <paramref name="Content"/> is text of the input that could not be parsed, and not N-Triples.</param>
/// <param name="Subject">As N-Triples spells it; empty if unknown.</param>
/// <param name="Links">The nodes that may belong to the same record, each followed by a line feed.</param>
/// <param name="Content">The triples.</param>
internal readonly record struct Block(long Number, Origin Origin, bool IsUnparsed, Text Subject, Text Links, Text Content)
{
    public void Write(Spool spool)
    {
        var note = Origin is { Envelope: null, Fault: null } ? [] : JsonSerializer.SerializeToUtf8Bytes(Origin);
        var head = new Head(Number, Origin.Offset, Origin.Scope, IsUnparsed, note.Length, Subject.Length, Links.Length, Content.Length);
        spool.Append(MemoryMarshal.AsBytes(new ReadOnlySpan<Head>(in head)));
        spool.Append(note);
        spool.Append(Subject);
        spool.Append(Links);
        spool.Append(Content);
    }

    /// <summary>Reads the block at a position, and moves the position to the next.</summary>
    public static Block Read(Spool spool, ref long position, Arena arena)
    {
        var head = default(Head);
        spool.Read(position, MemoryMarshal.AsBytes(new Span<Head>(ref head)));
        position += Unsafe.SizeOf<Head>();
        spool.Read(position, arena.Allocate(head.Note + head.Subject + head.Links + head.Content, out var body));
        position += body.Length;
        var origin = head.Note == 0 ? new Origin(head.Offset, head.Scope) : JsonSerializer.Deserialize<Origin>(body.Span[..head.Note]);
        return new Block(head.Number, origin, head.IsUnparsed, body.Slice(head.Note, head.Subject), body.Slice(head.Note + head.Subject, head.Links), body[^head.Content..]);
    }

    private readonly record struct Head(long Number, long Offset, int Scope, bool IsUnparsed, int Note, int Subject, int Links, int Content);
}
