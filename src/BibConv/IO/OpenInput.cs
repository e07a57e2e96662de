using System.Text;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.IO;

/// <summary>What workers know of the input that a record comes from.</summary>
internal sealed class InputInfo(string name)
{
    public static readonly InputInfo None = new("-");

    public string Name => name;

    public Format? Format { get; set; }

    /// <summary>True if the input was UTF-16 or UTF-32. Its frames and offsets are those of its UTF-8 form.</summary>
    public bool IsTranscoded { get; set; }

    /// <summary>The character set of an XML declaration, unless that is UTF-8.</summary>
    public Encoding? DeclaredEncoding { get; set; }

    /// <summary>A choice that was made for the whole input and that the user should hear of, such as its dialect. Set it in <see cref="Format.Open"/>.</summary>
    public string? Note { get; set; }

    /// <summary>What <see cref="Format.Open"/> found out about the whole input for its readers, such as a dialect.</summary>
    public object? FormatState { get; set; }
}

/// <summary>One unpacked file, ready to be cut into records: UTF-8 or 8-bit, without a byte-order mark.</summary>
internal sealed class OpenInput
{
    public const int HeadSize = 64 * 1024;

    private readonly Func<Finding?> _fault;
    private readonly Text _head;

    /// <summary>Looks at the stream. <paramref name="fault"/> tells at the end whether it broke off.</summary>
    public OpenInput(string name, Stream stream, Settings settings, Func<Finding?> fault)
    {
        (Info, _fault) = (new InputInfo(name), fault);
        var peek = new PeekStream(stream, HeadSize);
        var wide = Charsets.DetectWide(peek.Head);
        if (settings.Encoding is UnicodeEncoding or UTF32Encoding)
            wide ??= settings.Encoding;
        if (wide is not null)
        {
            peek = new PeekStream(Encoding.CreateTranscodingStream(peek, wide, new UTF8Encoding(false)), HeadSize);
            Info.IsTranscoded = true;
        }

        StartOffset = peek.Head.StartsWith("\uFEFF"u8) ? 3 : 0;
        peek.Skip(StartOffset);
        (Stream, _head) = (peek, peek.Head[StartOffset..]);
        if (wide is null && StartOffset == 0 && Sniffing.DeclaredEncoding(_head) is { } declared)
            Info.DeclaredEncoding = Charsets.Find(declared) is { } encoding and not (UTF8Encoding or UnicodeEncoding or UTF32Encoding or ASCIIEncoding) ? encoding : null;
    }

    public InputInfo Info { get; }

    /// <summary>Starts with <see cref="Head"/>, unless the input was narrowed.</summary>
    public Stream Stream { get; private set; }

    /// <summary>The number of bytes that narrowing left out before the records; offsets in <see cref="Stream"/> fall short by it.</summary>
    public long Skipped { get; private set; }

    public ReadOnlySpan<byte> Head => _head;

    /// <summary>The offset in the file at which <see cref="Stream"/> starts.</summary>
    public int StartOffset { get; }

    /// <summary>Why the stream ended early, if it did. Known only at its end.</summary>
    public Finding? Fault => _fault();

    /// <summary>Puts some of the input's records in the place of all. What is detected from <see cref="Head"/> stays as for the whole.</summary>
    public void Narrow(Stream records, long skipped) => (Stream, Skipped) = (records, skipped);
}
