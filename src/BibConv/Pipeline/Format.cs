using BibConv.IO;

namespace BibConv.Pipeline;

/// <summary>How sure a format is that an input is its own.</summary>
internal enum Likelihood
{
    No,
    Possible,
    Likely,
    Certain,
}

/// <summary>One syntax of a family. It knows bytes and nothing of meaning, has no state, and is shared by all workers.</summary>
internal abstract class Format
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract Family Family { get; }

    /// <summary>The extensions that select this format for output, in lower case with the full stop; the usual one first.</summary>
    public virtual IReadOnlyList<string> Extensions => [];

    /// <summary>A format that can be read overrides <see cref="Detect"/>, <see cref="Open"/> and <see cref="CreateReader"/>.</summary>
    public virtual bool CanRead => true;

    /// <summary>Judges the first bytes of an input: UTF-8 or 8-bit, without a byte-order mark, possibly cut off anywhere.</summary>
    public virtual Likelihood Detect(ReadOnlySpan<byte> head) => Likelihood.No;

    /// <summary>Cuts an input into records. This is the only serial step, so it does as little as it can.</summary>
    public virtual RecordSource Open(OpenInput input, Settings settings) => throw new NotSupportedException($"{Name} cannot be read");

    /// <summary>Makes one worker's reader.</summary>
    public virtual RecordReader CreateReader(Workspace workspace) => throw new NotSupportedException($"{Name} cannot be read");

    /// <summary>Makes one worker's writer.</summary>
    public abstract RecordWriter CreateWriter(Workspace workspace);

    /// <summary>The format that does the writing under these settings.</summary>
    public virtual Format For(Settings settings) => this;

    /// <summary>True for a format that must see all records first, and then writes something else than those records.</summary>
    public virtual bool Collects => false;

    /// <summary>If it <see cref="Collects"/>: a sink that takes what the writers made, and passes the result on when it concludes.</summary>
    public virtual IRecordSink? Collect(IRecordSink sink, Settings settings) => null;

    /// <summary>What stands around records in a file of this format.</summary>
    public virtual Wrapper WrapperFor(Settings settings) => Wrapper.None;

    /// <summary>What must stand around rejected records so that they can be read again once they are repaired.</summary>
    public virtual Wrapper RejectsWrapper => Wrapper.None;
}

/// <summary>Parses one framed record.</summary>
internal abstract class RecordReader
{
    /// <summary>Fills the empty record, which may keep slices of <paramref name="raw"/>. Bad input is reported to the workspace, never thrown.</summary>
    public abstract void Read(Text raw, NativeRecord record);
}

/// <summary>Serializes one record.</summary>
internal abstract class RecordWriter
{
    /// <summary>Appends the record. If it reports an error to the workspace, whatever it appended is taken back.</summary>
    public abstract void Write(NativeRecord record, ByteBuffer output);
}

/// <summary>The bytes before, between, after each, and after all records of a file.</summary>
internal sealed record Wrapper(string Header, string Footer, string Separator = "", string Terminator = "")
{
    public static readonly Wrapper None = new("", "");

    /// <summary>Stands around a record that has a file to itself, if that differs.</summary>
    public Wrapper? Alone { get; init; }
}
