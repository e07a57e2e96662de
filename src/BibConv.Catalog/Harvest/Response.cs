using System.IO.Hashing;
using System.Net;
using System.Text;
using BibConv.Syntax;

namespace BibConv.Catalog.Harvest;

/// <summary>
/// What an OAI-PMH or SRU answer says outside its records. It is scanned, not parsed, so that a control character or a broken
/// record does not cost the page or the way to the next.
/// </summary>
internal sealed class Response
{
    private readonly List<(string Name, string Text)> _values = [];

    private Response(byte[] body) => Body = body;

    public byte[] Body { get; }

    public int Records { get; private set; }

    /// <summary>Where the first record's metadata begins; 0 if there is none.</summary>
    public int PayloadStart { get; private set; }

    /// <summary>Equal for pages that hold the same records.</summary>
    public ulong Fingerprint { get; private set; }

    /// <summary>The code of the first OAI-PMH error.</summary>
    public string? ErrorCode { get; private set; }

    /// <summary>The text of the first element with this local name; null if it is missing or empty.</summary>
    public string? this[string name] => _values.Find(value => value.Name == name && value.Text.Length > 0).Text;

    /// <summary>Asks the server, and asks again if the answer breaks off or is some other page.</summary>
    public static Response Get(HttpServer server, Uri url, string protocol, string[] roots, CancellationToken cancellation) => server.Get(url, body =>
    {
        var response = new Response(body);
        var (root, isClosed) = response.Scan();
        if (!roots.Contains(root))
            throw new SourceException($"{server.Name}: the answer is not {protocol}; it reads '{server.Words(body)}'") { IsTransient = true };
        return isClosed ? response : throw new SourceException($"{server.Name}: the answer is cut off") { IsTransient = true };
    }, cancellation);

    private static string TextAfter(ReadOnlySpan<byte> rest)
    {
        rest = rest.TrimStart(" \t\r\n"u8);
        return rest.StartsWith("<![CDATA["u8) && rest.IndexOf("]]>"u8) is > 0 and var end ? Encoding.UTF8.GetString(rest[9..end]).Trim()
            : WebUtility.HtmlDecode(Encoding.UTF8.GetString(rest[..Math.Max(0, rest.IndexOf((byte)'<'))])).Trim();
    }

    private (string? Root, bool IsClosed) Scan()
    {
        string? root = null;
        var (hash, isClosed) = (new XxHash3(), false);
        for (var at = 0; XmlTag.Find(Body, at, out var tag) == XmlScan.Found;)
        {
            at = tag.End;
            if (!tag.IsStart && !tag.IsEnd)
                continue;
            var name = Encoding.UTF8.GetString(tag.LocalName);
            root ??= name;
            isClosed |= name == root && (tag.IsEnd || tag.IsEmptyElement);
            if (tag.IsEnd)
                continue;

            if (name is "header" or "recordData")
                Records++;
            if (name == "error")
                ErrorCode ??= Encoding.UTF8.GetString(tag.Attribute("code"u8));
            if (tag.IsEmptyElement)
                continue;
            var isPayload = name is "metadata" or "about" or "recordData";
            if (isPayload && PayloadStart == 0)
                PayloadStart = at;
            if ((isPayload || name == "header") && Body.AsSpan(at).IndexOf([.. "</"u8, .. tag.Name, (byte)'>']) is >= 0 and var length)
            {
                hash.Append(Body.AsSpan(at, length));
                at += length;
            }
            else
            {
                _values.Add((name, TextAfter(Body.AsSpan(at))));
            }
        }

        Fingerprint = hash.GetCurrentHashAsUInt64();
        return (root, isClosed);
    }
}
