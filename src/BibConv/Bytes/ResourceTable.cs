using System.Globalization;

namespace BibConv.Bytes;

/// <summary>Reads an embedded character table: lines of hexadecimal numbers, and comments that start with <c>#</c>.</summary>
internal static class ResourceTable
{
    public static List<int[]> Read(string name)
    {
        using var stream = typeof(ResourceTable).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);

        var rows = new List<int[]>();
        for (var rest = new Text(bytes); !rest.IsEmpty;)
        {
            rest.Split("\n"u8, out var line, out rest);
            if (line.IsEmpty || line[0] == '#')
                continue;
            var row = new int[line.Span.Count((byte)' ') + 1];
            for (var i = 0; i < row.Length; i++)
            {
                line.Split(" "u8, out var number, out line);
                row[i] = int.Parse(number.Span, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            }

            rows.Add(row);
        }

        return rows;
    }
}
