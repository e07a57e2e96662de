namespace BibConv.Model;

/// <summary>The statements of a description by their element, for a writer that goes row by row.</summary>
internal sealed class StatementsByElement
{
    private Statement[] _sorted = [];
    private int[] _ends = [];

    public ReadOnlySpan<Statement> this[Element element] =>
        element.Index < _ends.Length ? new ReadOnlySpan<Statement>(_sorted)[_ends[element.Index - 1].._ends[element.Index]] : default;

    /// <summary>A counting sort, which keeps the order within an element.</summary>
    public void Sort(Description description)
    {
        var statements = description.Statements;
        if (_sorted.Length < statements.Length || _ends.Length <= Element.Count + 1)
            (_sorted, _ends) = (new Statement[statements.Length * 2], new int[Element.Count + 2]);
        var ends = _ends.AsSpan();
        ends.Clear();
        foreach (var statement in statements)
            ends[statement.Element.Index + 1]++;
        for (var i = 1; i < ends.Length; i++)
            ends[i] += ends[i - 1];
        var sorted = _sorted.AsSpan();
        foreach (var statement in statements)
            sorted[ends[statement.Element.Index]++] = statement;
    }
}
