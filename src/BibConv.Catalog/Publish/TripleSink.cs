using BibConv.Formats.Rdf;
using BibConv.Formats.Rdf.Reading;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Catalog.Publish;

/// <summary>Takes records as N-Triples, gives their blank nodes IRIs, and sorts the triples on disk.</summary>
internal sealed class TripleSink(string genidBase) : IRecordSink
{
    private readonly DiskSorter _sorter = new(32 << 20);
    private readonly Text _base = Text.From(genidBase);
    private readonly ByteBuffer _line = new();

    public bool NeedsIds => true;

    public void Write(Batch batch)
    {
        // The crosswalk derives labels from the record and the node's content. Those of RDF records are whatever their source chose that day.
        if (batch.Input.Format?.Family != RdfFamily.Instance)
        {
            Add(batch.Output.Content, null);
            return;
        }

        foreach (var result in batch.Results)
        {
            var record = batch.Output.Content.Slice(result.Start, result.Length);
            Add(record, record.Contains("_:"u8) ? StableLabels.Of(record, result.Id ?? "") : null);
        }
    }

    /// <summary>Each triple once, however many records assert it, in the order of its bytes.</summary>
    public IEnumerable<Text> Sorted(CancellationToken cancellation) =>
        _sorter.Sorted(cancellation).Where(item => item.StartsKey).Select(item => new Text(item.Entry, 0, item.Entry.Length - 1));

    public void Complete()
    {
    }

    public void Dispose() => _sorter.Dispose();

    private void Add(Text lines, Dictionary<Text, Text>? labels)
    {
        while (Lines.TryTake(ref lines, out var line))
        {
            _line.Length = 0;
            if (line.Contains("_:"u8) && TripleLine.TryParse(line, out var triple))
            {
                AppendNode(triple.Subject, labels);
                AppendNode(triple.Predicate, labels);
                line = line[(triple.Subject.Length + triple.Predicate.Length + 2)..];
                if (triple.Object.StartsWith("_:"u8))
                {
                    AppendNode(triple.Object, labels);
                    line = line[(triple.Object.Length + 1)..];
                }
            }

            _line.Append(line);
            _line.Append(0);
            _sorter.Add(_line.Span.ToArray());
        }
    }

    private void AppendNode(Text node, Dictionary<Text, Text>? labels)
    {
        if (node.StartsWith("_:"u8))
        {
            _line.Append((byte)'<');
            _line.Append(_base);
            _line.Append(labels is null ? node[2..] : labels[node]);
            _line.Append((byte)'>');
        }
        else
        {
            _line.Append(node);
        }

        _line.Append((byte)' ');
    }
}
