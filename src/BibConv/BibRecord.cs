namespace BibConv;

/// <summary>One record in the neutral model: ordered statements. The table <c>model.csv</c> lists the elements and their parts.</summary>
public sealed class BibRecord
{
    private readonly List<BibStatement> _statements = [];

    internal BibRecord()
    {
    }

    /// <summary>The statements in the order of the source.</summary>
    public IReadOnlyList<BibStatement> Statements => _statements;

    /// <summary>Gives the texts of one part, as in <c>Take("title", "main")</c>, and counts them as carried.</summary>
    /// <param name="element">The name of an element.</param>
    /// <param name="part">The name of one of its parts.</param>
    /// <returns>The texts, in order.</returns>
    public IReadOnlyList<string> Take(string element, string part) =>
        [.. _statements.Where(statement => statement.Element == element).SelectMany(statement => statement.Take(part))];

    /// <summary>Adds a statement. Empty texts are left out.</summary>
    /// <param name="element">The name of an element.</param>
    /// <param name="values">Its parts with their texts.</param>
    public void Add(string element, params IEnumerable<(string Part, string Text)> values) =>
        _statements.Add(new BibStatement(element, [.. values.Where(value => !string.IsNullOrEmpty(value.Text))]));
}

/// <summary>One element of a record with its values.</summary>
public sealed class BibStatement
{
    internal BibStatement(string element, (string Part, string Text)[] values) => (Element, Values, IsTaken) = (element, values, new bool[values.Length]);

    /// <summary>The name of the element, such as <c>title</c>.</summary>
    public string Element { get; }

    /// <summary>The values in order, for looking at. A part may occur several times.</summary>
    public IReadOnlyList<(string Part, string Text)> Values { get; }

    internal bool[] IsTaken { get; }

    /// <summary>Gives the texts of one part, and counts them as carried.</summary>
    /// <param name="part">The name of the part.</param>
    /// <returns>The texts, in order.</returns>
    public IReadOnlyList<string> Take(string part)
    {
        List<string> texts = [];
        foreach (var (index, value) in Values.Index().Where(each => each.Item.Part == part))
        {
            IsTaken[index] = true;
            texts.Add(value.Text);
        }

        return texts;
    }
}
