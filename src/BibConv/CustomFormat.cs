namespace BibConv;

/// <summary>A text format of your own, for <see cref="Converter.Register"/>. Its functions are called from several threads at once.</summary>
/// <param name="name">What <see cref="ConversionOptions.From"/> and <see cref="ConversionOptions.To"/> call it.</param>
public sealed class CustomFormat(string name)
{
    /// <summary>The format's name.</summary>
    public string Name { get; } = name;

    /// <summary>What ends each record, up to 64 bytes: a line feed unless it is set.</summary>
    public string Terminator { get; init; } = "\n";

    /// <summary>Fills the empty record from a record's text. A <see cref="FormatException"/> rejects that record. Null if the format is only written.</summary>
    public Action<string, BibRecord>? Read { get; init; }

    /// <summary>Gives a record's text, without the terminator. Values that it does not take are reported as dropped. Null if the format is only read.</summary>
    public Func<BibRecord, string>? Write { get; init; }
}
