using System.Text;

namespace BibConv.Tests.Support;

/// <summary>Builds ISO 2709 by hand, independently of the product's writer.</summary>
public static class Iso2709Bytes
{
    /// <summary>A field is its tag and content, with <c>$</c> for the delimiter. Latin-1 gives each character as one byte.</summary>
    public static byte[] Record(Encoding encoding, char leader09, params string[] fields)
    {
        var directory = new StringBuilder();
        var data = new List<byte>();
        foreach (var field in fields)
        {
            var bytes = encoding.GetBytes(field[3..].Replace('$', '\u001F').Replace("{dollar}", "$") + '\u001E');
            directory.Append(FormattableString.Invariant($"{field[..3]}{bytes.Length:0000}{data.Count:00000}"));
            data.AddRange(bytes);
        }

        var address = 25 + directory.Length;
        return [.. Encoding.ASCII.GetBytes($"{Math.Min(99999, address + data.Count + 1):00000}nam {leader09}22{address:00000} c 4500{directory}\u001E"), .. data, 0x1D];
    }

    public static byte[] Book(string id, string title = "Titel") => Record(Encoding.UTF8, 'a', "001" + id, "003DE-101", "24500$a" + title);
}
