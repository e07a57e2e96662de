using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>What is irregular about single PICA fields.</summary>
internal static class FieldCodecs
{
    /// <summary>How far back a statement looks for one to join.</summary>
    private const int Reach = 500;

    private static readonly Part Series = Part.Named("series");

    /// <summary>The first statement of the same kind, if it lacks what the field states: an extent, its illustrations and its size are one.</summary>
    public static Statement? Shared(Description description, FieldRule head, Target first, FieldRecord record, in Field field)
    {
        var kind = Array.Find(head.Target.Constants, constant => constant.Part == Parts.Kind).Text;
        foreach (var earlier in description.Statements[Math.Max(0, description.Statements.Length - Reach)..])
        {
            if (earlier.Element != first.Element || earlier[Parts.Kind] != kind)
                continue;
            var isTaken = (first.Part != Series && earlier.Has(first.Part!)) || (head.Target.Fixes(Parts.Function) && earlier.Has(Parts.Function));
            return isTaken || !record.ValueOf(field, 'T').IsEmpty ? null : earlier;
        }

        return null;
    }

    /// <summary>036C/01 and so on continue the statement of the set with its lower levels.</summary>
    public static Statement? UpperLevel(Description description, FieldRule head, Target first, FieldRecord record, in Field field) =>
        field.Occurrence > 0 && description.Statements[^1] is var last && last.Element == first.Element && record.ValueOf(field, 'T').IsEmpty ? last : null;

    /// <summary>Parts an agency from the day after it, <c>1245:01-06-21</c>, and adds the time in $t.</summary>
    public static void ReadStamp(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var (isCreation, arena) = (field.Tag == PicaTags.Created, workspace.Arena);
        if (statement.Values is not [.., var agency] || !agency.Text.SplitLast(":"u8, out var name, out var day) || name.IsEmpty || day.Length != 8)
            return;
        agency.Text = name;
        var date = Dates.FromShort(arena.Concat(day[6..], day[3..5], day[..2]), arena);
        if (isCreation || date.IsEmpty)
        {
            statement.Add(Parts.Created, isCreation ? date : default, agency.Origin);
            return;
        }

        var time = record.SubfieldsOf(field) is [.., { Code: (byte)'t' } last] ? last : default(Subfield?);
        var stamp = time is null ? default : Dates.FromCompactTimestamp(arena.Concat(date, time.Value.Value), arena);
        var modified = statement.Add(Parts.Modified, stamp.IsEmpty ? date : stamp, agency.Origin);
        statement.Owner.AddOrigin(modified, stamp.IsEmpty ? Value.Inferred : time!.Value.Origin);
    }

    /// <summary>Adds forename ($d) and prefix ($c) to the name.</summary>
    public static void ReadPerson(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var (forename, prefix) = (record.ValueOf(field, 'd'), record.ValueOf(field, 'c'));
        if ((statement.Find(Parts.Name) ?? statement.Add(Parts.Name, forename.Trim())) is not { } name)
            return;
        name.Text = PersonalName.Compose(name.Text, name.Origin == Value.Inferred ? default : forename, prefix, workspace.Arena);
        foreach (var subfield in record.SubfieldsOf(field))
            statement.Owner.AddOrigin(name, (subfield.Code == 'd' && subfield.Value == forename) || (subfield.Code == 'c' && subfield.Value == prefix) ? subfield.Origin : Value.Inferred);
    }

    public static void WritePerson(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (record.SubfieldsOf(field) is not [{ Code: (byte)'a' }, ..] subfields)
            return;
        var (name, origin, index) = (subfields[0].Value, subfields[0].Origin, record.Fields.Length - 1);
        var prefix = PersonalName.SplitPrefix(ref name, workspace.Arena);
        var isInverted = name.Split(", "u8, out var surname, out var forename) && !surname.IsEmpty && !forename.IsEmpty;
        (subfields[0].Code, subfields[0].Value) = isInverted ? ((byte)'a', surname) : ((byte)'P', name);
        if (!prefix.IsEmpty)
            record.InsertSubfield(index, isInverted ? 0 : 1, (byte)'c', prefix, origin);
        if (isInverted)
            record.InsertSubfield(index, 0, (byte)'d', forename, origin);
    }

    /// <summary>Gives a role its code where a record has only the word.</summary>
    public static void ReadRole(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (var value in statement.Has(Parts.Role) ? default : statement.Values)
        {
            if (value.Part == Parts.RoleTerm)
                statement.Add(Parts.Role, RoleTerms.CodeOf(value.Text, workspace.Mappings), value.Origin);
        }
    }

    /// <summary>Each role's code follows its term.</summary>
    public static void WriteRoles(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var subfields = record.SubfieldsOf(field);
        var (first, terms, codes) = (0, 0, 0);
        while (first < subfields.Length && subfields[first].Code != 'B')
            first++;
        while (first + terms < subfields.Length && subfields[first + terms].Code == 'B')
            terms++;
        while (first + terms + codes < subfields.Length && subfields[first + terms + codes].Code == '4')
            codes++;
        var roles = terms > 1 && terms == codes ? subfields.Slice(first, 2 * terms).ToArray() : [];
        for (var i = 0; i < roles.Length; i++)
            subfields[first + i] = roles[(i / 2) + (i % 2 * terms)];
    }

    /// <summary>An imported heading has all its terms in $a; the later ones subdivide the first.</summary>
    public static void ReadSubdivisions(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var name = statement.Find(Parts.Name);
        foreach (var value in statement.Values)
        {
            if (value.Part == Parts.Name && value != name)
                value.Part = Parts.Subdivision;
        }
    }

    /// <summary>Each $a is a heading of its own.</summary>
    public static void ReadEachName(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var name = statement.Find(Parts.Name);
        foreach (var value in statement.Values is [_] ? [] : statement.Values.ToArray())
        {
            if (value.Part != Parts.Name || value == name)
                continue;
            statement.Owner.Add(statement.Element).Add(Parts.Name, value.Text, value.Origin);
            statement.Remove(value);
        }
    }

    /// <summary>Parts <c>Place : Publisher, 2020</c> in $d into $d, $e and $f.</summary>
    public static void WriteImprint(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var subfields = record.SubfieldsOf(field);
        for (var i = 0; i < subfields.Length; i++)
        {
            if (subfields[i].Code != 'd' || !subfields[i].Value.Split(" : "u8, out var place, out var name) || place.IsEmpty || name.IsEmpty)
                continue;
            var (index, origin) = (record.Fields.Length - 1, subfields[i].Origin);
            subfields[i].Value = place;
            var hasDate = name.SplitLast(", "u8, out var publisher, out var date) && !publisher.IsEmpty && !Display.Year(date).IsEmpty;
            record.InsertSubfield(index, i + 1, (byte)'e', hasDate ? publisher : name, origin);
            if (hasDate)
                record.InsertSubfield(index, i + 2, (byte)'f', date, origin);
            return;
        }
    }

    /// <summary>A date is its printed form in $n, or else the years in $a and $b.</summary>
    public static void ReadYears(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Find(Parts.Date) is not { } date)
            return;
        var (start, end, printed) = (record.ValueOf(field, 'a').Trim(), record.ValueOf(field, 'b').Trim(), record.ValueOf(field, 'n').Trim());
        date.Text = !printed.IsEmpty ? printed : start == end ? date.Text : workspace.Arena.Join(start, "-"u8, end);
        while (statement.Values[^1] is var further && further != date && further.Part == Parts.Date)
        {
            statement.Owner.AddOrigin(date, further.Origin);
            statement.Remove(further);
        }
    }

    public static void WriteYears(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        ref var date = ref record.SubfieldsOf(field)[0];
        var (printed, year, origin) = (date.Value, Display.Year(date.Value), date.Origin);
        (date.Code, date.Value) = year.IsEmpty ? ((byte)'n', printed) : ((byte)'a', year);
        if (printed.Length == 9 && printed[4] == '-' && printed[..4].IsDigits && printed[5..].IsDigits)
            record.AddSubfield((byte)'b', printed[5..], origin);
        else if (!year.IsEmpty && year != printed)
            record.AddSubfield((byte)'n', printed, origin);
    }

    /// <summary>The DNB's MARC has the name of a thesaurus ($b) before each term: <c>(Produktform)Hardback</c>.</summary>
    public static void ReadLabelledTerm(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (record.SubfieldsOf(field) is not [{ Code: (byte)'b' } label, ..] || label.Value.Is("noScheme"u8))
            return;
        foreach (var term in statement.Values)
        {
            term.Text = workspace.Arena.Concat("("u8, label.Value, ")"u8, term.Text);
            statement.Owner.AddOrigin(term, label.Origin);
        }
    }

    public static void WriteLabelledTerm(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        ref var term = ref record.SubfieldsOf(field)[0];
        var (text, depth) = (term.Value, 0);
        for (var i = 0; text[0] == '(' && i < text.Length - 1; i++)
        {
            if ((depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0) > 0)
                continue;
            if (i > 1 && text[i + 1] != ' ')
            {
                term.Value = text[(i + 1)..];
                record.InsertSubfield(record.Fields.Length - 1, 0, (byte)'b', text[1..i], term.Origin);
            }

            return;
        }
    }

    /// <summary>Each further Dewey number has the next tag, from 045G to 045J.</summary>
    public static void WriteNextTag(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        while (field.Tag[3] < 'J' && record.IndexOf(field.Tag) < record.Fields.Length - 1)
            field.Tag = new Tag(field.Tag.Packed + 1);
    }

    /// <summary>A single <c>$</c> stands for the file in the DNB's archive, whose address is the record's number and the ONIX code of its content.</summary>
    public static void ReadArchiveUrl(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Find(Parts.Url) is { Text: [(byte)'$'] } url && statement.Owner.Id is { IsEmpty: false } id)
            url.Text = workspace.Arena.Concat("https://d-nb.info/"u8, id, "/"u8, record.ValueOf(field, 'c') is { IsEmpty: false } content ? content : "34"u8);
    }
}
