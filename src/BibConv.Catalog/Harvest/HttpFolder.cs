using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;
using BibConv.IO;

namespace BibConv.Catalog.Harvest;

/// <summary>The files that a web server's index page links to, as far as they lie directly in its folder.</summary>
internal sealed partial record HttpFolder(Remote Remote) : FolderSource
{
    public override string Location => Remote.Name.TrimEnd('/') + "/";

    public override IFolder Open(Surroundings surroundings) => new Session(new HttpServer(Remote, surroundings, keepsBytes: true), new Uri(Location), Remote.Url.Query);

    [GeneratedRegex("""<a\s[^>]*?href\s*=\s*(?:"(?<link>[^"]*)"|'(?<link>[^']*)'|(?<link>[^\s>]+))""", RegexOptions.IgnoreCase)]
    private static partial Regex Links();

    private sealed class Session(HttpServer server, Uri folder, string query) : IFolder
    {
        public List<string> List(CancellationToken cancellation) => server.Get(new Uri(folder + query), page =>
        {
            var links = Links().Matches(Encoding.UTF8.GetString(page));
            // Even an empty index links to its parent folder or calls itself one.
            return links.Count == 0 && !Encoding.UTF8.GetString(page).Contains("<html", StringComparison.OrdinalIgnoreCase)
                ? throw new SourceException($"{server.Name}: the answer is no index of a folder; it reads '{server.Words(page)}'")
                : links.Select(link => NameOf(WebUtility.HtmlDecode(link.Groups["link"].Value))).OfType<string>().Distinct().ToList();
        }, cancellation);

        public FileStamp Stamp(string name, CancellationToken cancellation)
        {
            try
            {
                return server.Send(HttpMethod.Head, UrlOf(name), null, (response, _) => Task.FromResult(
                    new FileStamp(response.Content.Headers.ContentLength, response.Content.Headers.LastModified?.UtcDateTime, response.Headers.ETag?.Tag)), cancellation);
            }
            catch (SourceException error) when (error.HttpStatus is 405 or 501)
            {
                // Without HEAD the file is fetched each time, and its checksum tells whether it is new.
                return new FileStamp(null, null);
            }
        }

        public Stream Read(string name, CancellationToken cancellation)
        {
            var copy = TemporaryFile.Create();
            try
            {
                Download(UrlOf(name), copy, cancellation);
                copy.Position = 0;
                return copy;
            }
            catch
            {
                copy.Dispose();
                throw;
            }
        }

        public void Dispose() => server.Dispose();

        /// <summary>After a dropped connection only the rest is asked for, provided that the file is still the same.</summary>
        private void Download(Uri url, FileStream copy, CancellationToken cancellation)
        {
            EntityTagHeaderValue? tag = null;
            server.Send(HttpMethod.Get, url, request =>
            {
                if (copy.Length > 0 && tag is { IsWeak: false })
                    (request.Headers.Range, request.Headers.IfRange) = (new RangeHeaderValue(copy.Length, null), new RangeConditionHeaderValue(tag));
            }, async (response, token) =>
            {
                var from = response.StatusCode == HttpStatusCode.PartialContent ? response.Content.Headers.ContentRange?.From : 0;
                if (!(from <= copy.Length))
                    throw new SourceException($"{url.GetLeftPart(UriPartial.Path)}: the server sent a part of the file that was not asked for");
                tag = response.Headers.ETag;
                copy.SetLength(from.Value);
                copy.Position = from.Value;
                await server.CopyAsync(response, copy, long.MaxValue, token);
                return true;
            }, cancellation);
        }

        private Uri UrlOf(string name) => new(folder.AbsoluteUri + Uri.EscapeDataString(name));

        private string? NameOf(string link) =>
            Uri.TryCreate(folder, link, out var url) && url.GetLeftPart(UriPartial.Path).StartsWith(folder.AbsoluteUri, StringComparison.Ordinal)
            && Uri.UnescapeDataString(url.AbsolutePath[folder.AbsolutePath.Length..]) is { Length: > 0 } name && !name.Contains('/') ? name : null;
    }
}
