using BibConv.Formats.Rdf;
using BibConv.IO;
using BibConv.Pipeline;

namespace BibConv.Catalog.Publish;

/// <summary>Writes a release's N-Triples in another syntax, so that all its dumps hold the same graph.</summary>
internal static class SyntaxDump
{
    public static string FileName(Format syntax) => $"dump{syntax.Extensions[0]}.gz";

    /// <summary>Returns the warnings, such as of a character that XML cannot hold. A triple that cannot be written at all fails the release.</summary>
    public static IEnumerable<string> Write(string folder, Format syntax, Settings release, CancellationToken cancellation)
    {
        // Without a profile or a normal form, triples pass as they are.
        var settings = new Settings(new ConversionOptions { Unicode = UnicodeForm.Keep, Threads = release.Options.Threads, Strict = release.Options.Strict }, release.Mappings);
        var input = new InputInfo(FileName(syntax)) { Format = RdfFamily.NTriples };
        using var triples = TripleFile.Read(Path.Join(folder, Release.Dump)).GetEnumerator();
        using var sink = new StreamSink(OutputFile.Create(Path.Join(folder, input.Name)), syntax.WrapperFor(settings));
        var (hasMore, count) = (triples.MoveNext(), 0L);
        var report = new Job(settings, syntax).Run((batch, _) =>
        {
            var lines = new ByteBuffer(Batch.Size + (Batch.Size / 8));
            (batch.Input, batch.RecordsBefore) = (input, count);
            for (; hasMore && lines.Length < Batch.Size; count++)
            {
                var (start, subject) = (lines.Length, triples.Current.Span[..(triples.Current.IndexOf(" "u8) + 1)].ToArray());
                do
                {
                    lines.Append(triples.Current);
                    lines.Append((byte)'\n');
                }
                while ((hasMore = triples.MoveNext()) && triples.Current.StartsWith(subject) && lines.Length - start < Batch.Size);
                batch.Frames.Add(new Frame(lines.Content[start..], null, null));
            }

            return hasMore;
        }, () => false, sink, cancellation);

        return report.Problems.FirstOrDefault(problem => problem.IsError) is { } error
            ? throw new ConversionException($"{error}; no release was made. Correct the record, or publish without {syntax.Name}")
            : report.Problems.GroupBy(problem => problem.Code).Select(problems => $"{problems.First()} ({report.ProblemCounts[problems.Key]} of this kind)");
    }
}
