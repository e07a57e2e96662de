using System.Globalization;

namespace BibConv.Mapping;

/// <summary>Respells one value between a format and the model. An empty result refuses the value, and the next row is tried.</summary>
internal sealed record ValueCodec(ValueCodec.Respell Read, ValueCodec.Respell Write)
{
    public static readonly Respell Same = static (text, _) => text;

    /// <summary>The codecs that every table may name.</summary>
    private static readonly Dictionary<string, ValueCodec> Common = new(StringComparer.OrdinalIgnoreCase)
    {
        ["decimal-comma"] = new((text, arena) => Decimal(text, arena, ',', '.'), (text, arena) => Decimal(text, arena, '.', ',')),
        ["compact-date"] = new(Dates.FromCompact, Dates.ToCompact),
        ["compact-timestamp"] = new(Dates.FromCompactTimestamp, Dates.ToCompactTimestamp),
        ["short-date"] = new(Dates.FromShort, Dates.ToShort),
        ["upper-case"] = new(UpperCase, UpperCase),
        ["join-colon"] = Joining(" : "),
        ["join-comma"] = Joining(", "),
        ["join-equals"] = Joining(" = "),
        ["join-semicolon"] = Joining(" ; "),
    };

    public delegate Text Respell(Text text, Arena arena);

    /// <summary>Stands between several values that are written where the format has room for one.</summary>
    public Text Joiner { get; init; }

    /// <summary>Finds a format's own codec, a common one or a code list. An empty name gives null.</summary>
    public static ValueCodec? Find(string name, MappingSet mappings, TableRow row, IReadOnlyDictionary<string, ValueCodec>? own = null) =>
        name.Length == 0 ? null
        : own?.GetValueOrDefault(name) ?? Common.GetValueOrDefault(name) ?? CodeList.Find(mappings, name)?.AsCodec()
            ?? throw row.Error($"'{name}' is neither a codec for a value nor a list in codes/");

    private static ValueCodec Joining(string joiner) => new(Same, Same) { Joiner = Text.From(joiner) };

    private static Text UpperCase(Text text, Arena arena)
    {
        if (!text.Span.ContainsAnyInRange((byte)'a', (byte)'z'))
            return text;
        return System.Text.Ascii.ToUpper(text.Span, arena.Allocate(text.Length, out var upper), out _) == System.Buffers.OperationStatus.Done ? upper : text;
    }

    private static Text Decimal(Text text, Arena arena, char from, char to)
    {
        Span<byte> neutral = stackalloc byte[32];
        if (text.Length > neutral.Length)
            return default;
        text.Span.Replace(neutral, (byte)',', (byte)'.');
        if (!decimal.TryParse(neutral[..text.Length], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _))
            return default;
        text.Span.Replace(arena.Allocate(text.Length, out var result), (byte)from, (byte)to);
        return result;
    }
}
