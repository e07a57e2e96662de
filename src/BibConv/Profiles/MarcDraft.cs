using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>A subfield of a draft; the code of a control field's content is 0.</summary>
internal sealed record DraftValue(char Code, string Text, int Origin = Value.Inferred);

internal sealed record DraftField(string Tag, string Indicators, List<DraftValue> Values)
{
    public string this[char code] => Values.Find(value => value.Code == code)?.Text ?? "";
}

/// <summary>A MARC record in a form that is easy to edit. Each value keeps its origin, so that the ledger learns what a step took out.</summary>
internal sealed class MarcDraft(FieldRecord record)
{
    public string Leader { get; set; } = record.Leader.ToString();

    public List<DraftField> Fields { get; } = [.. record.Fields.ToArray().Select(field => new DraftField($"{field.Tag}", $"{(char)field.Indicator1}{(char)field.Indicator2}",
        [.. record.SubfieldsOf(field).ToArray().Select(subfield => new DraftValue((char)subfield.Code, subfield.Value.ToString(), subfield.Origin))]))];

    /// <summary>The first value with the code in any field with the tag; empty if there is none.</summary>
    public string this[string tag, char code = '\0'] => All(tag).Select(field => field[code]).FirstOrDefault(text => text.Length > 0, "");

    public IEnumerable<DraftField> All(string tag) => Fields.Where(field => field.Tag == tag);

    /// <summary>Adds a field after the last one whose tag is not higher.</summary>
    public void Add(DraftField field) => Fields.Insert(Fields.FindLastIndex(other => string.CompareOrdinal(other.Tag, field.Tag) <= 0) + 1, field);

    public void Add(string tag, params DraftValue[] values) => Add(new DraftField(tag, "  ", [.. values]));

    /// <summary>Writes over positions of the 008, which is made or filled up if need be.</summary>
    public void SetFixed(int position, string text)
    {
        if (!All("008").Any(field => field.Values is [{ Code: '\0' }]))
            Add("008", new DraftValue('\0', "000000"));
        var values = All("008").First(field => field.Values is [{ Code: '\0' }]).Values;
        values[0] = values[0] with { Text = values[0].Text.PadRight(40, '|').Remove(position, text.Length).Insert(position, text) };
    }

    public string Fixed(int position, int length) => this["008"].PadRight(40, '|').Substring(position, length);

    /// <summary>Takes out the fields with a tag, or only their subfields with a code, and fields that are left empty.</summary>
    public void Remove(string tag, Locator place, Ledger ledger, LossReason reason)
    {
        foreach (var field in All(tag))
        {
            foreach (var value in field.Values.FindAll(value => place.Kind == LocatorKind.Field || value.Code == place.Code))
            {
                ledger.Set(value.Origin, reason);
                field.Values.Remove(value);
            }
        }

        Fields.RemoveAll(field => field.Tag == tag && field.Values.Count == 0);
    }

    public void CopyTo(FieldRecord target, Arena arena)
    {
        target.Clear();
        target.Leader = arena.Copy(Leader);
        foreach (var field in Fields)
        {
            target.AddField(Tag.Of(field.Tag), (byte)field.Indicators[0], (byte)field.Indicators[1]);
            target.Last.IsControl = field.Values is [{ Code: '\0' }];
            foreach (var value in field.Values)
                target.AddSubfield((byte)value.Code, arena.Copy(value.Text), value.Origin);
        }
    }
}
