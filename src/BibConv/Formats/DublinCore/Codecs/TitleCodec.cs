using BibConv.Model;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary>
/// <c>title</c>: <c>[work title] ; title : other = parallel / responsibility</c>. A dependent part has its numbering in place of the set's
/// title: <c>Vol. 1.; [Hauptw.]</c>.
/// </summary>
internal sealed class TitleCodec(DcRule rule) : DcCodec(rule)
{
    /// <summary>A designation such as <c>Lieferung</c> may stand before the first digit.</summary>
    private const int MaxDesignation = 12;

    /// <summary>True for a title that starts like <c>Bd. 2.</c> or <c>4125. Einbeck</c>, or has levels.</summary>
    public static bool LooksNumbered(Text title) => NumberLength(title) > 0 || LevelEnd(title) < title.Length;

    /// <summary>Turns the title proper that was read into the levels of a dependent part. The set's title stays unknown.</summary>
    public static void ReadAsLevels(Statement title)
    {
        if (title.Find(Parts.Main) is not { } main)
            return;
        title.Remove(main);
        var isAfterNumber = false;
        for (var rest = main.Text; !rest.IsEmpty;)
        {
            var level = rest[..LevelEnd(rest)];
            rest = rest[Math.Min(rest.Length, level.Length + 2)..];
            // A title after a bare number would be written as one level with it.
            var length = NumberLength(level) is > 0 and var number ? number : isAfterNumber ? level.Length : 0;
            title.Add(Parts.PartNumber, level[..length], main.Origin);
            isAfterNumber = title.Add(Parts.PartTitle, level[length..].Trim(), main.Origin) is null;
        }
    }

    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        var (arena, isDependent) = (dc.Arena, dc.Description.Level.Is(Levels.DependentPart));
        var levels = Display.PartLevels(statement, isDependent || statement[Parts.PartNumber] is [.., (byte)'.' or (byte)','] ? " "u8 : ", "u8, "; "u8);
        var main = isDependent && !levels.IsEmpty ? default : Display.All(statement, Parts.Main, " ; "u8);
        var text = arena.Join(main, main.EndsWith("."u8) ? " "u8 : ". "u8, levels);
        text = arena.Join(text, " : "u8, Display.All(statement, Parts.Other, " : "u8));
        text = arena.Join(text, " = "u8, Display.All(statement, Parts.Parallel, " = "u8));
        text = arena.Join(text, " / "u8, Display.All(statement, Parts.Responsibility, " ; "u8));
        if (!text.IsEmpty && dc.Description.Find(Elements.WorkTitle) is { } work && Display.Heading(work) is { IsEmpty: false } heading)
            text = arena.Concat("["u8, heading, "] ; "u8, text);
        return dc.Emit(Rule, text);
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        if (dc.Description.Find(Rule.Target.Element) is not null)
            return false;
        if (text.StartsWith("["u8) && text[1..].Split("] ; "u8, out var work, out var rest) && !work.IsEmpty && work.Span.Count((byte)'[') == work.Span.Count((byte)']'))
        {
            var heading = dc.Description.Add(Elements.WorkTitle);
            heading.Add(Parts.Name, work, origin);
            // MARC has a work title under a main entry, or else as the main entry.
            heading.Add(Parts.Kind, dc.Elements.Exists(element => AgentCodec.IsMainEntry(dc, element)) ? default : "main"u8);
            text = rest;
        }

        text.Split(" / "u8, out text, out var responsibility);
        text.Split(" = "u8, out text, out var parallel);
        text.Split(" : "u8, out text, out var other);
        var title = Open(dc);
        title.Add(Parts.Main, text.Trim(), origin);
        title.Add(Parts.Other, other.Trim(), origin);
        title.Add(Parts.Parallel, parallel.Trim(), origin);
        title.Add(Parts.Responsibility, responsibility.Trim(), origin);
        return true;
    }

    /// <summary>Levels are joined without the blank that ISBD puts before a semicolon.</summary>
    private static int LevelEnd(Text text)
    {
        for (var at = 1; at + 1 < text.Length; at++)
        {
            if (text[at] == ';' && text[at - 1] != ' ' && text[at + 1] == ' ')
                return at;
        }

        return text.Length;
    }

    /// <summary>The length of the numbering that a level starts with: up to the full stop or comma after its digits, or to its end.</summary>
    private static int NumberLength(Text level)
    {
        if (level.Span.IndexOfAnyInRange((byte)'0', (byte)'9') is not (>= 0 and <= MaxDesignation and var digit))
            return 0;
        var length = level[digit..].Split(" "u8, out var number, out _) ? digit + number.Length : level.Length;
        return length == level.Length || level[length - 1] is (byte)'.' or (byte)',' ? length : 0;
    }
}
