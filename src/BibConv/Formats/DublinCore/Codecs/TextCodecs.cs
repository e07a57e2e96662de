using BibConv.Mapping;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary>No codec: an element per value. A subclass respells it, and refuses it with the empty text.</summary>
internal class TextCodec(DcRule rule) : DcCodec(rule)
{
    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        var isWritten = false;
        foreach (var value in statement.Values)
        {
            if (value.Part == Rule.Target.Part && !value.IsCarried && dc.Emit(Rule, Spell(dc, value.Text, statement), once: true))
                value.IsCarried = isWritten = true;
        }

        return isWritten;
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin) =>
        Parse(dc, text) is { IsEmpty: false } value && Open(dc).Add(Rule.Target.Part!, value, origin) is not null;

    protected virtual Text Spell(DcCrosswalk dc, Text value, Statement statement) => value;

    protected virtual Text Parse(DcCrosswalk dc, Text text) => text;
}

/// <summary><c>address</c> and <c>media-type</c>: a text that is read only if it looks like one.</summary>
internal sealed class ShapeCodec(DcRule rule, Predicate<Text> fits) : TextCodec(rule)
{
    protected override Text Parse(DcCrosswalk dc, Text text) => fits(text) ? text : default;
}

/// <summary><c>after PREFIX</c>: the value after a fixed beginning.</summary>
internal sealed class AfterCodec : TextCodec
{
    private readonly Text _prefix;

    public AfterCodec(DcRule rule) : base(rule) => _prefix = Arguments is [var prefix] ? Text.From(prefix) : throw rule.Row.Error("the codec needs one word after its name");

    protected override Text Spell(DcCrosswalk dc, Text value, Statement statement) => dc.Arena.Concat(_prefix, value);

    protected override Text Parse(DcCrosswalk dc, Text text) => text.StartsWith(_prefix) ? text[_prefix.Length..].Trim() : default;
}

/// <summary><c>word CODE WORDS</c>: fixed words for the values that start with a code.</summary>
internal sealed class WordCodec : TextCodec
{
    private readonly Text _code, _words;

    public WordCodec(DcRule rule) : base(rule) => (_code, _words) = Arguments is [var code, _, ..]
        ? (Text.From(code), Text.From(string.Join(' ', Arguments[1..]))) : throw rule.Row.Error("the codec needs a code and a word after its name");

    protected override Text Spell(DcCrosswalk dc, Text value, Statement statement) => value.StartsWith(_code) ? _words : default;

    protected override Text Parse(DcCrosswalk dc, Text text) =>
        text != _words ? default : Rule.Target.Element == Elements.PhysicalForm ? PhysicalForms.Filled(_code, dc.Arena) : _code;
}

/// <summary><c>language</c>: a code of ISO 639-2/B. Tags such as <c>de</c>, <c>en_US</c> and <c>deu</c> are read by the list <c>language-tag</c>.</summary>
internal sealed class LanguageCodec(DcRule rule, MappingSet mappings) : TextCodec(rule)
{
    private readonly CodeList _tags = CodeList.Named(mappings, "language-tag");

    public override bool Read(DcCrosswalk dc, Text text, int origin) =>
        Parse(dc, text) is { IsEmpty: false } code && dc.Description.FindOrAdd(Rule.Target.Element).Add(Rule.Target.Part!, code, origin) is not null;

    protected override Text Parse(DcCrosswalk dc, Text text)
    {
        var tag = dc.Arena.Copy(text.ToString().Split('-', '_')[0].ToLowerInvariant());
        return _tags.ValueOf(tag) is { IsEmpty: false } code ? code : tag.Length == 3 && !tag.Span.ContainsAnyExceptInRange((byte)'a', (byte)'z') ? tag : default;
    }
}

/// <summary><c>subject-group</c>: a DNB subject group with its label from the list <c>subject-group</c>: <c>910 Geografie, Reisen</c>.</summary>
internal sealed class SubjectGroupCodec(DcRule rule, MappingSet mappings) : TextCodec(rule)
{
    private readonly CodeList _labels = CodeList.Named(mappings, "subject-group");

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        text.Split(" "u8, out var code, out var label);
        var known = LabelOf(code);
        var isListed = !known.IsEmpty && new Normalizer(UnicodeForm.Nfc, dc.Arena).Apply(label) == known;
        // The groups before 2004 have two digits, and are not in the list.
        if (!isListed && !(dc.IsDnb && (!known.IsEmpty || (code.Length >= 2 && code[..2].IsDigits))))
            return false;
        if (!isListed && !label.IsEmpty)
            dc.Workspace.Warn(ProblemCode.BadValue, $"dc:subject '{text.Excerpt()}' is not so in the list of subject groups; a format without labels gets only the number");

        var group = Open(dc);
        group.Add(Rule.Target.Part!, code, origin);
        group.Add(Parts.Label, isListed ? default : label, origin);
        return true;
    }

    protected override Text Spell(DcCrosswalk dc, Text value, Statement statement) =>
        dc.Arena.Join(value, " "u8, statement.Has(Parts.Label) ? statement.Take(Parts.Label) : LabelOf(value));

    /// <summary>A spreadsheet saves the list's 004 as 4, and 000 as 0.</summary>
    private Text LabelOf(Text code) => _labels.ValueOf(code) is { IsEmpty: false } label ? label
        : code.Length == 3 && code[0] == '0' ? _labels.ValueOf(code[(code[1] == '0' ? 2 : 1)..]) : default;
}

/// <summary><c>heading</c>: a heading on one line.</summary>
internal sealed class HeadingCodec(DcRule rule) : DcCodec(rule)
{
    public override bool Write(DcCrosswalk dc, Statement statement) =>
        statement.Find(Parts.Name) is { IsCarried: false } && dc.Emit(Rule, Display.Heading(statement), once: true);

    public override bool Read(DcCrosswalk dc, Text text, int origin) => Open(dc).Add(Parts.Name, text, origin) is not null;
}
