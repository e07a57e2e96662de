namespace BibConv.Formats.Pica;

/// <summary>The lines that WinIBW puts around the fields of a download, in PICA+ and PICA3 alike.</summary>
internal static class DownloadHeader
{
    public static bool IsStart(ReadOnlySpan<byte> line) => line.StartsWith("SET: "u8);

    public static bool IsDates(ReadOnlySpan<byte> line) => line.StartsWith("Eingabe: "u8);

    /// <summary>A validation message of the catalogue.</summary>
    public static bool IsMessage(ReadOnlySpan<byte> line) => line.StartsWith("Warnung: "u8);

    /// <summary>A line such as <c>[0023   ] hab wolfenbüttel</c>, which stands for 101@.</summary>
    public static bool IsLibrary(ReadOnlySpan<byte> line) =>
        line is [(byte)'[', >= (byte)'0' and <= (byte)'9', ..] && line.IndexOf((byte)']') is > 5 and < 12 and var end && line[end - 1] == ' ';

    public static Text RecordNumberIn(Text line) => line.Split("PPN:"u8, out _, out var rest) ? rest.Trim()[..RecordNumber.LengthIn(rest.Trim())] : default;

    /// <summary>The agency and day after a label such as <c>Eingabe: </c>.</summary>
    public static Text StampIn(Text line, ReadOnlySpan<byte> label)
    {
        line.Split(label, out _, out var rest);
        rest.Split(" "u8, out var stamp, out _);
        return stamp;
    }
}
