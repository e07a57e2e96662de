using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>A value of an expansion, made of up to three subfields. Its text has PICA's marks for sorting.</summary>
internal readonly record struct Piece(Part Part, Text Text, int Origin, int Second = Value.Inferred, int Third = Value.Inferred);

/// <summary>
/// What a catalogue copies behind a link from the record that it points to: a heading, or a short description. It comes as
/// one text (<see cref="ExpansionText"/>) or as subfields, whose codes differ by catalogue and depend on their order.
/// </summary>
internal sealed class Expansion(Arena arena)
{
    /// <summary>No real expansion comes near this, and a longer one is left unread.</summary>
    private const int MostSubfields = 200;

    private Subfield _forename, _prefix, _born, _died;
    private bool _hasSubseries;

    public Arena Arena => arena;

    /// <summary>True for a link to a title record, false for one to an authority record.</summary>
    public bool IsTitle { get; private set; }

    public Tag Tag { get; private set; }

    /// <summary>The GND's letter for the kind of heading: p, b, f, g, s or u; 0 if unknown. A person's work is still p.</summary>
    public byte Entity { get; set; }

    /// <summary>The heading; of a title record, its creator's.</summary>
    public List<Piece> Heading { get; } = [];

    public List<Piece> Description { get; } = [];

    public Piece GndNumber { get; set; }

    public Piece ZdbNumber { get; set; }

    /// <summary>The linked title's 002@.</summary>
    public Text RecordType { get; private set; }

    /// <summary>The subfields that expand a field's link: its $8, or all up to the last one that is not the field's own.</summary>
    public static (int Start, int End) Locate(ReadOnlySpan<Subfield> subfields, ReadOnlySpan<byte> own)
    {
        var start = 0;
        while (start < subfields.Length && subfields[start].Code != '9')
            start++;
        if (++start >= subfields.Length)
            return (start, start);
        if (subfields[start].Code == '8')
            return (start, start + 1);

        var end = subfields.Length;
        while (end > start && own.Contains(subfields[end - 1].Code))
            end--;
        // K10plus has the name of a body or place in $A, which after a topic is the field's own source.
        var isName = end > start && end < subfields.Length && subfields[end].Code == 'A' && subfields[end - 1].Code is (byte)'3' or (byte)'7' or (byte)'w';
        return (start, isName ? end + 1 : end);
    }

    /// <summary>The part of a heading that a subfield code stands for; null if none.</summary>
    public static Part? PartOf(byte code, byte entity, bool isInWork) => (char)code switch
    {
        'n' => isInWork || entity == 'u' ? Parts.PartNumber : entity == 'p' ? Parts.Numeration : Parts.Number,
        'b' => Parts.Subunit,
        'c' => Parts.Place,
        'd' => Parts.Date,
        'f' => PicaParts.WorkDate,
        'g' => Parts.Qualifier,
        'j' => Parts.Label,
        'l' => isInWork || entity == 'u' ? Parts.Language : Parts.Addition,
        'm' => PicaParts.Medium,
        'o' => PicaParts.Arrangement,
        'p' => Parts.PartTitle,
        'r' => PicaParts.Key,
        's' => PicaParts.Version,
        't' => Parts.WorkTitle,
        'x' => Parts.Subdivision,
        'z' => Parts.PlaceSubdivision,
        _ => null,
    };

    public static int IndexOf(List<Piece> pieces, Part part)
    {
        for (var i = 0; i < pieces.Count; i++)
        {
            if (pieces[i].Part == part)
                return i;
        }

        return -1;
    }

    public Expansion Reset(Tag tag)
    {
        Heading.Clear();
        Description.Clear();
        (Tag, IsTitle) = (tag, tag == PicaTags.Title || (tag[1] == '3' && tag[2] >= '6'));
        (Entity, GndNumber, ZdbNumber, RecordType) = (tag[1] == '2' && tag[2] == '8' ? (byte)'p' : (byte)0, default, default, default);
        _forename = _prefix = _born = _died = default;
        _hasSubseries = false;
        return this;
    }

    /// <summary>Reads a $9 and the subfields that expand it.</summary>
    public Expansion Read(ReadOnlySpan<Subfield> link, Dialect dialect)
    {
        Reset(link[0].Tag);
        if (link.Length > MostSubfields)
            return this;
        if (RecordNumber.TrySplit(link[0].Value, Tag, out _, out var glued))
            return ExpansionText.Read(glued, link[0].Origin, this);
        if (link is [_, { Code: (byte)'8' } text, ..])
            return ExpansionText.Read(text.Value, text.Origin, this);

        var isInHeading = !IsTitle;
        foreach (var subfield in link[1..])
        {
            var value = subfield.Value.Trim();
            if (subfield.Code == (dialect == Dialect.Dnb ? '7' : 'V') || (subfield.Code == 'M' && dialect != Dialect.Dnb && value is [(byte)'T', ..]))
            {
                isInHeading = true;
                ReadEntity(value);
                continue;
            }

            isInHeading &= !IsTitle || (dialect == Dialect.Dnb ? subfield.Code is not ((byte)'Y' or (byte)'W' or (byte)'D') : subfield.Code != 'a');
            if (value.IsEmpty)
                continue;
            if (isInHeading)
                ReadHeading(subfield with { Value = value }, dialect);
            else
                ReadDescription(subfield with { Value = value }, dialect);
        }

        ComposeName();
        return this;
    }

    private void ReadEntity(Text type)
    {
        var entity = type is [(byte)'T', var letter, ..] ? letter == 'n' ? (byte)'p' : letter : (byte)0;
        if (Heading.Count == 0)
            Entity = entity;
    }

    private void ReadHeading(Subfield subfield, Dialect dialect)
    {
        var (value, isInWork) = (subfield.Value, IndexOf(Heading, Parts.WorkTitle) >= 0);
        var code = (char)subfield.Code;
        if (dialect != Dialect.Dnb)
            code = code switch { 'A' => 'a', 'D' => 'd', 'C' => 'c', 'G' => 'g', 'L' => 'l', 'M' => 'G', 'F' => Entity == 'p' ? 'G' : 'b', 'N' when Entity is (byte)'p' or (byte)'b' or (byte)'f' => 'n', _ => code };
        var isPerson = Entity == 'p' && !isInWork;
        switch (code)
        {
            case '0' when dialect == Dialect.Dnb:
                GndNumber = new Piece(Parts.Id, value, subfield.Origin);
                break;
            case '0' or '7' when value.StartsWith("gnd/"u8):
                GndNumber = new Piece(Parts.Id, value[4..], subfield.Origin);
                break;
            case 'd' or 'c' or 'E' or 'B' or 'G' when isPerson:
                (code == 'd' ? ref _forename : ref code == 'c' ? ref _prefix : ref code == 'E' ? ref _born : ref _died) = subfield;
                break;
            case 'a' or 'P' when !isInWork:
            case 't' when Entity == 'u' && Heading.Count == 0:
                Heading.Add(new Piece(IndexOf(Heading, Parts.Name) < 0 ? Parts.Name : Parts.WorkTitle, value, subfield.Origin));
                break;
            // Before the GND the code gave the kind of a subject heading, and a body's $c was its qualifier.
            case 'g' or 's' or 'k' or 'p' when Entity == 0 && Heading.Count == 0 && Tag[1] == '4':
                Entity = code == 'k' ? (byte)'b' : (byte)code;
                ExpansionText.AddName(value, subfield.Origin, this);
                break;
            case 'c' when Entity == 0:
                Heading.Add(new Piece(Parts.Qualifier, value, subfield.Origin));
                break;
            case var _ when Heading.Count > 0 && PartOf((byte)code, Entity, isInWork) is { } part:
                Heading.Add(new Piece(part, value, subfield.Origin));
                break;
        }
    }

    private void ReadDescription(Subfield subfield, Dialect dialect)
    {
        var (value, code, isDnb) = (subfield.Value, (char)subfield.Code, dialect == Dialect.Dnb);
        var title = IndexOf(Description, Parts.Title);
        var isSet = Tag == PicaTags.Title;
        if (code == (isDnb ? 'g' : 'R'))
        {
            RecordType = value;
        }
        else if (isDnb ? code == (Tag[2] == '9' ? '0' : 'i') && RecordType is [_, (byte)'b' or (byte)'d', ..] : code == '0' || (code == '7' && value.StartsWith("zdb/"u8)))
        {
            ZdbNumber = new Piece(Parts.Id, code == '7' ? value[4..] : value, subfield.Origin);
        }
        else if (isDnb ? code == 'Y' || (code is 'D' or 'V' && !isSet) : code is 'a' or 't')
        {
            // $D, once $V, comes first and is the title with its subseries.
            if (title >= 0)
                return;
            Description.Add(new Piece(Parts.Title, value, subfield.Origin));
            _hasSubseries = code is 'D' or 'V';
        }
        else if (isDnb && title < 0 && code is 'K' or 'c' or 'b')
        {
            // Before the GND, a body stood here without a type.
            Entity = (byte)'b';
            Heading.Add(new Piece(code == 'K' ? Parts.Name : code == 'c' ? Parts.Qualifier : Parts.Subunit, value, subfield.Origin));
        }
        else if (DescriptionPart(code, isDnb) is { } part && !((part == Parts.PartNumber || part == Parts.PartTitle) && _hasSubseries))
        {
            Description.Add(new Piece(part, value, subfield.Origin));
        }
    }

    private Part? DescriptionPart(char code, bool isDnb) => code switch
    {
        'M' or 'N' when isDnb => Parts.PartNumber,
        'O' when isDnb => Parts.PartTitle,
        'h' when isDnb && Tag == PicaTags.Title => Parts.Responsibility,
        'p' when isDnb && Tag == PicaTags.Title => Parts.Place,
        'J' when isDnb && Tag == PicaTags.Title => Parts.Name,
        '6' when isDnb && Tag[2] == '9' => PicaParts.Imprint,
        'H' when isDnb && Tag[2] == '9' => Parts.Date,
        'K' when isDnb => Parts.Edition,
        'L' when isDnb && Tag[2] == '9' => Parts.Extent,
        'i' when isDnb && Tag[2] == '9' => PicaParts.Isbn,
        _ => code == (isDnb ? 'I' : '1') ? PicaParts.Issn : null,
    };

    private void ComposeName()
    {
        if (IndexOf(Heading, Parts.Name) is not (>= 0 and var at) || Entity != 'p')
            return;
        Heading[at] = new Piece(Parts.Name, PersonalName.Compose(Heading[at].Text, _forename.Value, _prefix.Value, arena), Heading[at].Origin, OriginOf(_forename), OriginOf(_prefix));
        if (_born.Code != 0 || _died.Code != 0)
        {
            Heading.Insert(IndexOf(Heading, Parts.WorkTitle) is >= 0 and var work ? work : Heading.Count,
                new Piece(Parts.Dates, arena.Concat(_born.Value, "-"u8, _died.Value), OriginOf(_born), OriginOf(_died)));
        }
    }

    private static int OriginOf(in Subfield subfield) => subfield.Code == 0 ? Value.Inferred : subfield.Origin;
}
