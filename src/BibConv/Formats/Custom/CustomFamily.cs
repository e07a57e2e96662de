using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Custom;

/// <summary>The family of one <see cref="CustomFormat"/>. Its native record is the public form of the model, so the crosswalk only copies.</summary>
internal sealed class CustomFamily(CustomFormat format) : Family
{
    public override string Name => format.Name;

    public override NativeRecord CreateRecord() => new CustomRecord();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new Copier(format, workspace);

    public override Text IdOf(NativeRecord record) => default;

    /// <summary>What the user's writer takes is known only through the model.</summary>
    public override bool NeedsCrosswalk(Workspace workspace) => true;

    public static BibRecord Copy(Description description)
    {
        var record = new BibRecord();
        foreach (var statement in Filled(description))
            record.Add(statement.Element.Name, statement.Values.ToArray().Select(value => (value.Part.Name, value.Text.ToString())));
        return record;
    }

    private static IEnumerable<Statement> Filled(Description description) => description.Statements.ToArray().Where(statement => !statement.Values.IsEmpty);

    private sealed class Copier(CustomFormat format, Workspace workspace) : Crosswalk
    {
        private readonly ModelSchema _schema = ModelSchema.Of(workspace.Mappings);

        public override bool Read(NativeRecord source, Description description)
        {
            var (record, origin) = ((CustomRecord)source, 0);
            foreach (var given in record.Content.Statements)
            {
                if (_schema.Elements.FirstOrDefault(element => element.Name == given.Element) is not { } element)
                    return workspace.Reject(ProblemCode.BadField, $"the model has no element '{given.Element}'");
                var statement = _schema.IsOnce(element) ? description.FindOrAdd(element) : description.Add(element);
                foreach (var (name, _) in given.Values)
                {
                    if (_schema.PartsOf(element).FirstOrDefault(part => part.Name == name) is not { } part)
                        return workspace.Reject(ProblemCode.BadField, $"the element {element.Name} has no part '{name}'");
                    statement.Add(part, record.Values[origin].Text, origin++);
                }
            }

            return true;
        }

        public override void Write(Description description, NativeRecord target)
        {
            var record = Copy(description);
            ((CustomRecord)target).Written = Text.From(format.Write!(record));
            foreach (var (statement, copy) in Filled(description).Zip(record.Statements))
            {
                foreach (var (value, isTaken) in statement.Values.ToArray().Where(value => !value.Text.IsEmpty).Zip(copy.IsTaken))
                    value.IsCarried = isTaken;
            }
        }
    }
}

/// <summary>What a user's reader made, or what their writer gave.</summary>
internal sealed class CustomRecord : NativeRecord
{
    public BibRecord Content { get; private set; } = new();

    public List<(string Label, Text Text)> Values { get; } = [];

    public Text Written { get; set; }

    public override int ValueCount => Values.Count;

    public override void Clear()
    {
        (Content, Written) = (new BibRecord(), default);
        Values.Clear();
    }

    public override long KeyOf(int value) => (long)System.IO.Hashing.XxHash3.HashToUInt64(Text.From(LabelOf(value)));

    public override string LabelOf(int value) => Values[value].Label;

    public override void Normalize(Normalizer normalizer)
    {
        Written = normalizer.Apply(Written);
        for (var i = 0; i < Values.Count; i++)
            Values[i] = (Values[i].Label, normalizer.Apply(Values[i].Text));
    }

    public override void Omit(Ledger ledger) => throw new NotSupportedException("a custom format always goes through the model");
}
