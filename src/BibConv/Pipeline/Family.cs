using BibConv.Model;

namespace BibConv.Pipeline;

/// <summary>Formats that share a native record and a crosswalk. Conversions among them never touch the model.</summary>
internal abstract class Family
{
    public abstract string Name { get; }

    public virtual UnicodeForm DefaultUnicode => UnicodeForm.Keep;

    /// <summary>True if a record can say that it was deleted.</summary>
    public virtual bool ExpressesDeletion => false;

    public abstract NativeRecord CreateRecord();

    /// <summary>Makes one worker's crosswalk. A fault in a table or an option throws <see cref="ConversionException"/>.</summary>
    public abstract Crosswalk CreateCrosswalk(Workspace workspace);

    /// <summary>The record's id, for reports; empty if it has none or was read only in part.</summary>
    public abstract Text IdOf(NativeRecord record);

    /// <summary>Finds the id in a record that could not be read, as far as that is possible.</summary>
    public virtual Text GuessId(Text raw) => default;

    /// <summary>Sets the record's status to deleted. Called only if <see cref="ExpressesDeletion"/>.</summary>
    public virtual void MarkDeleted(NativeRecord record)
    {
    }

    /// <summary>True if the options ask for something that only the crosswalk can do, even within the family.</summary>
    public virtual bool NeedsCrosswalk(Workspace workspace) => false;

    /// <summary>Compiles every table of the family, for <c>mappings check</c>.</summary>
    public virtual void CheckTables(Workspace workspace) => CreateCrosswalk(workspace);
}

/// <summary>Translates between a family's native record and the model. It belongs to one worker.</summary>
internal abstract class Crosswalk
{
    /// <summary>
    /// Fills the empty description, giving each value its origin and booking ignored ones in the ledger. False for a
    /// record that is not bibliographic, or that was rejected through the workspace.
    /// </summary>
    public abstract bool Read(NativeRecord source, Description description);

    /// <summary>Fills the empty record, and takes (<see cref="Value.Take"/>) each value that it writes.</summary>
    public abstract void Write(Description description, NativeRecord target);
}
