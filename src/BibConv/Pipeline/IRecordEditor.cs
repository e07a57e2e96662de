namespace BibConv.Pipeline;

/// <summary>Changes records on their way, in the form of one family. It belongs to one worker.</summary>
internal interface IRecordEditor
{
    Family Family { get; }

    /// <summary>Gives the changed record, whose values keep their origins. What is taken out is booked in the ledger.</summary>
    NativeRecord Edit(NativeRecord record);

    /// <summary>Books the source values that an edited record holds as not yet mapped, before a crosswalk reads it.</summary>
    void Reopen(NativeRecord edited);
}
