using System.Buffers;
using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>Standard numbers and class numbers, which share their field with words.</summary>
internal static class MabNumbers
{
    private static readonly SearchValues<byte> OfNumber = SearchValues.Create("0123456789-xXM"u8);

    /// <summary><c>ISBN 3-7639-3083-3 Pp. : EUR 22.50</c> is a label, the number, and the terms of availability.</summary>
    public static FieldCodec Standard(string label)
    {
        var prefix = Text.From(label);
        return new((statement, _, ref _, _) => ReadStandard(statement, prefix), (statement, record, ref field, workspace) =>
        {
            ref var content = ref record.SubfieldsOf(field)[0].Value;
            // Only a field with the number itself is the place for its terms.
            if (content != statement[Parts.Value])
            {
                content = workspace.Arena.Concat(prefix, content);
                return;
            }

            if (statement.Find(Parts.Display) is { } printed && Isbn.Compact(printed.Text, workspace.Arena) == content)
                content = printed.Take();
            var qualifier = Display.All(statement, Parts.Qualifier, " ; "u8);
            content = workspace.Arena.Concat(prefix, content, qualifier.IsEmpty ? default : workspace.Arena.Concat(" ("u8, qualifier, ")"u8));
            content = workspace.Arena.Join(content, " "u8, statement.Take(Parts.Terms));
        });
    }

    /// <summary><c>|570‡ZDB</c> is a fill character for the number of an authority record, the class, and who assigned it.</summary>
    public static void ReadNotation(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var value = statement.Find(Parts.Value)!;
        (value.Text.StartsWith("|"u8) ? value.Text[1..] : value.Text).Split(MabTags.PartSeparator, out var notation, out var agency);
        if (notation.Trim().IsEmpty)
            return;
        value.Text = notation.Trim();
        var isil = CodeList.Named(workspace.Mappings, "mab-catalogue").ValueOf(agency);
        statement.Add(Parts.Agency, isil.IsEmpty ? agency : isil, value.Origin);
        if (!statement.Has(Parts.Scheme) && (agency.Is("DNB"u8) || agency.Is("ZDB"u8)))
            statement.Add(Parts.Scheme, "sdnb"u8);
    }

    public static void WriteNotation(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var agency = statement.Take(Parts.Agency);
        if (statement.Is(Parts.Scheme, "sdnb"u8))
            agency = workspace.Arena.Copy(agency.Is("DE-600"u8) ? "ZDB"u8 : "DNB"u8);
        foreach (var value in statement.Values)
        {
            if (value.Part != Parts.Value)
                continue;
            var content = workspace.Arena.Join(workspace.Arena.Concat("|"u8, value.Take()), MabTags.PartSeparator, agency);
            if (value == statement.Find(Parts.Value))
                record.SubfieldsOf(record.Last)[0].Value = content;
            else
                record.AddControlField(record.Last.Tag, content, value.Origin);
        }
    }

    private static void ReadStandard(Statement statement, Text prefix)
    {
        var value = statement.Values[^1];
        var text = value.Text.StartsWith(prefix) ? value.Text[prefix.Length..].Trim() : value.Text;
        var end = text.Span.IndexOfAnyExcept(OfNumber) is >= 0 and var at ? at : text.Length;
        value.Text = end < 8 ? text : text[..end];
        var rest = text[value.Text.Length..].Trim();
        if (rest.StartsWith("("u8) && rest[1..].Split(")"u8, out var qualifier, out var terms))
        {
            statement.Add(Parts.Qualifier, qualifier.Trim(), value.Origin);
            rest = terms.Trim();
        }

        statement.Add(Parts.Terms, rest.StartsWith(":"u8) ? rest[1..].Trim() : rest, value.Origin);
        if (value.Part == Parts.Value && statement.Is(Parts.Kind, "isbn"u8))
            Isbn.SetPrintedApart(statement, value);
    }
}
