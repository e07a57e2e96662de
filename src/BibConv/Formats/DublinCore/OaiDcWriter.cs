using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.DublinCore;

/// <summary>Writes a record that declares its own namespaces, as the DNB does, so that it can be cut out of the file.</summary>
internal sealed class OaiDcWriter(Workspace workspace) : RecordWriter
{
    private const int MaxKnown = 32;

    private readonly List<Tags> _known = [];
    private readonly bool _isPlain = workspace.Options.PlainDc;
    private readonly Text _start = Text.From($"<dc xmlns=\"{DcNames.OaiDc}\" xmlns:dc=\"{DcNames.Namespaces["dc"]}\""
        + (workspace.Options.PlainDc ? ">\n" : $" xmlns:dnb=\"{DcNames.Namespaces["dnb"]}\" xmlns:xsi=\"{DcNames.Xsi}\">\n"));

    public override void Write(NativeRecord record, ByteBuffer output)
    {
        var elements = ((DcRecord)record).Elements;
        output.Append(_start);
        for (var i = 0; i < elements.Count; i++)
        {
            // Only a record that passes straight across has other elements, and the ledger counts those.
            if (_isPlain && !DcNames.Simple.Contains(elements[i].Name))
                workspace.Ledger.Set(i, LossReason.NotInTarget);
            else if (!elements[i].Text.IsEmpty)
                Write(elements[i], output);
        }

        output.Append("</dc>\n"u8);
    }

    private void Write(in DcElement element, ByteBuffer output)
    {
        var tags = TagsOf(element);
        output.Append(tags.Start);
        if (element.Language.Length > 0)
            Attribute("xml:lang", element.Language, output);
        output.Append((byte)'>');
        // Without its type, a bare number would not say whose it is.
        if (_isPlain)
            output.Append(element.Type == DcNames.Idn ? "(DE-101)"u8 : element.Type == DcNames.ZdbId ? "(DE-600)"u8 : default);
        XmlText.Escape(element.Text, output, workspace);
        output.Append(tags.End);
    }

    /// <summary>The same few names and types come in every record, and are spelled once.</summary>
    private Tags TagsOf(in DcElement element)
    {
        foreach (var known in _known)
        {
            if (known.Name == element.Name && known.Type == element.Type)
                return known;
        }

        var (prefix, space, name) = DcNames.Simple.Contains(element.Name) ? ("dc", "", element.Name) : DcNames.Split(element.Name);
        name = prefix.Length > 0 ? element.Name : name;
        var start = new ByteBuffer();
        start.Append($"  <{name}");
        if (prefix is not ("dc" or "dnb"))
            Attribute(prefix.Length > 0 ? $"xmlns:{prefix}" : "xmlns", space, start);
        if (element.Type.Length > 0 && !_isPlain)
            WriteType(element.Type, prefix, start);
        var tags = new Tags(element.Name, element.Type, start.Content, Text.Padded($"</{name}>\n"));
        if (_known.Count < MaxKnown)
            _known.Add(tags);
        return tags;
    }

    private void WriteType(string type, string declared, ByteBuffer output)
    {
        var (prefix, space, name) = DcNames.Split(type);
        prefix = prefix.Length == 0 && space.Length > 0 ? "type" : prefix;
        Attribute("xsi:type", prefix.Length > 0 ? $"{prefix}:{name}" : name, output);
        if (prefix is not ("" or "dc" or "dnb") && prefix != declared)
            Attribute($"xmlns:{prefix}", space, output);
    }

    private void Attribute(string name, string value, ByteBuffer output)
    {
        output.Append($" {name}=\"");
        XmlText.Escape(workspace.Arena.Copy(value), output, workspace, isAttribute: true);
        output.Append((byte)'"');
    }

    /// <summary>An element's start tag up to its language, and its end tag.</summary>
    private sealed record Tags(string Name, string Type, Text Start, Text End);
}
