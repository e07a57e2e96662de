using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>
/// Cuts RDF/XML, bare or in OAI-PMH and SRU, into each <c>rdf:RDF</c> start tag and the descriptions under it. The start tag gets the
/// prefixes that are declared around it, and an envelope if it stands in one. No DTD is read.
/// </summary>
internal sealed partial class RdfXmlFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    private const int MaxPrefixes = 256;

    /// <summary>The envelope of an SRU record, which has no header.</summary>
    private static readonly Envelope Anonymous = new("", "", IsDeleted: false);

    private readonly XmlEnvelope _envelope = new();
    private readonly Dictionary<string, string> _declarations = [];
    private readonly List<Range> _path = [];
    private byte[] _open = [];
    private bool _isInRdf;
    private int? _unwrappedAt;

    public static bool IsDescription(XmlTag tag) => tag.IsStart && (tag.Name.SequenceEqual("rdf:Description"u8) || !tag.Attribute("rdf:about"u8).IsEmpty);

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while (XmlTag.Find(data, start, out var tag) is var found && found != XmlScan.End)
        {
            if (_isInRdf && !data[start..tag.Start].Trim(" \t\r\n"u8).IsEmpty)
                Notice(_unwrappedAt ?? start, Finding.Error(ProblemCode.StrayData, $"'{Text.Excerpt(Sniffing.Start(data[start..tag.Start]))}' stands between descriptions, and was passed over"));
            if ((start = found == XmlScan.Found ? Step(data, tag, isLast) : -1) >= 0)
                continue;
            if (isLast)
                Notice(_unwrappedAt ?? tag.Start, Finding.Error(ProblemCode.TruncatedInput, $"the XML ends inside '{Text.Excerpt(data[tag.Start..])}'"));
            return isLast ? data.Length : tag.Start;
        }

        if (isLast && (_isInRdf ? "rdf:RDF" : _unwrappedAt is null ? _envelope.OpenRoot : null) is { } root)
            Notice(_unwrappedAt ?? data.Length, Finding.Error(ProblemCode.TruncatedInput, $"the XML ends before </{root}>, so records may be missing"));
        return isLast ? data.Length : start;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOf([.. "</"u8, .. _open, (byte)'>']) is >= 0 and var at ? at + _open.Length + 3 : -1;

    [GeneratedRegex("""\s(xmlns:[^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")]
    private static partial Regex Declaration();

    /// <summary>Returns where to go on, or -1 if more data is needed.</summary>
    private int Step(ReadOnlySpan<byte> data, XmlTag tag, bool isLast)
    {
        if (tag.LocalName.SequenceEqual("RDF"u8) && (tag.IsStart || tag.IsEnd))
        {
            if (tag.IsStart)
                Begin(tag.Start, Encoding.Latin1.GetString(data[tag.Start..tag.End]).TrimEnd('>', '/'));
            (_isInRdf, MayBeEmpty) = (tag.IsStart && !tag.IsEmptyElement, true);
            return tag.End;
        }

        _isInRdf &= !(tag.IsEnd && (tag.LocalName.SequenceEqual("metadata"u8) || tag.LocalName.SequenceEqual("recordData"u8)));
        if (_isInRdf ? tag.IsStart : IsDescription(tag))
            return Describe(data, tag, isLast);
        if (_isInRdf)
            return tag.End;
        if (tag.IsStart && tag.LocalName.SequenceEqual("recordData"u8) && _unwrappedAt is null && Unwrap(data, tag, isLast) is var next and not 0)
            return next;

        if (tag.IsStart && _declarations.Count < MaxPrefixes && data[tag.Start..tag.End].IndexOf("xmlns:"u8) >= 0)
        {
            foreach (var declaration in (IEnumerable<Match>)Declaration().Matches(Encoding.Latin1.GetString(data[tag.Start..tag.End])))
                _declarations[declaration.Groups[1].Value] = declaration.Value;
        }

        var after = _envelope.Step(data, tag, isLast, out var deletion, out var finding);
        if (deletion is not null)
            Add(_unwrappedAt ?? tag.Start, 0, deletion);
        if (finding is not null)
            Notice(_unwrappedAt ?? tag.Start, finding);
        MayBeEmpty |= _envelope.MayBeEmpty && tag.IsEnd && _envelope.OpenRoot is null;
        return after;
    }

    /// <summary>Adds a start tag. Latin-1 stands for its bytes, which are decoded later.</summary>
    private void Begin(int at, string tag)
    {
        var own = Declaration().Matches(tag).Select(declaration => declaration.Groups[1].Value).ToHashSet();
        var inherited = string.Concat(_declarations.Where(pair => !own.Contains(pair.Key)).Select(pair => pair.Value));
        Add(_unwrappedAt ?? at, new Text(Encoding.Latin1.GetBytes($"{tag}{inherited}>")), _envelope.Take() ?? (_envelope.OpenRoot is null ? null : Anonymous));
    }

    private int Describe(ReadOnlySpan<byte> data, XmlTag tag, bool isLast)
    {
        _open = tag.Name.ToArray();
        var end = EndOf(data, tag, out var depth);
        if (end < 0 && !isLast)
            return -1;
        if (!_isInRdf)
            Begin(tag.Start, "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"");
        var fault = depth > XmlRecordParser.MaxDepth ? Finding.Error(ProblemCode.LimitExceeded, $"the XML is nested more than {XmlRecordParser.MaxDepth} deep")
            : end < 0 ? Finding.Error(ProblemCode.TruncatedRecord, $"the input ends before </{Text.Excerpt(_open)}>") : null;
        if (end < 0)
        {
            (end, _isInRdf) = (data.Length, false);
            _envelope.Forget();
        }

        if (_unwrappedAt is not { } at)
            Add(tag.Start, end - tag.Start, fault: fault);
        else if (fault is null)
            Add(at, new Text(data[tag.Start..end].ToArray()), null);
        else
            Add(at, 0, fault: fault);
        return end;
    }

    /// <summary>Finds the end of a description; -1 if it is not in the data. One that lacks its end tag stops where the next begins.</summary>
    private int EndOf(ReadOnlySpan<byte> data, XmlTag tag, out int deepest)
    {
        _path.Clear();
        deepest = 0;
        do
        {
            if (_path.Count > 0 && ((tag.IsEnd && tag.LocalName.SequenceEqual("RDF"u8)) || (_path.Count == 1 && IsDescription(tag))))
                return tag.Start;
            if (tag.IsStart && !tag.IsEmptyElement)
                _path.Add((tag.Start + 1)..(tag.Start + 1 + tag.Name.Length));
            deepest = Math.Max(deepest, _path.Count);
            for (var i = _path.Count - 1; tag.IsEnd && i >= Math.Max(0, _path.Count - XmlRecordParser.MaxDepth); i--)
            {
                if (!data[_path[i]].SequenceEqual(tag.Name))
                    continue;
                _path.RemoveRange(i, _path.Count - i);
                break;
            }

            if (_path.Count == 0)
                return tag.End;
        }
        while (XmlTag.Find(data, tag.End, out tag) == XmlScan.Found);
        return -1;
    }

    /// <summary>SRU may send a record as escaped text. Returns 0 if this one is not.</summary>
    private int Unwrap(ReadOnlySpan<byte> data, XmlTag tag, bool isLast)
    {
        var content = Sniffing.Start(data[tag.End..]);
        if (content.Length < 4 && !isLast)
            return -1;
        if (!content.StartsWith("&lt;"u8))
            return 0;
        if (content.IndexOf((byte)'<') is not (>= 0 and var length))
            return -1;
        _unwrappedAt = tag.Start;
        Scan(Text.From(WebUtility.HtmlDecode(Encoding.UTF8.GetString(content[..length]))), 0, isLast: true);
        (_unwrappedAt, _isInRdf) = (null, false);
        return data.Length - content.Length + length;
    }
}
