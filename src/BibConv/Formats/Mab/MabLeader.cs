using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>The Satzkennung: length, status, version, and at the end the type of record.</summary>
internal static class MabLeader
{
    public const int Status = 5, Type = 23;

    public static ReadOnlySpan<byte> Default => "00000nM2.01200024      h"u8;

    public static bool StartsWith(ReadOnlySpan<byte> bytes) => bytes.Length >= FieldRecord.LeaderLength && bytes[6..].StartsWith("M2.0"u8);

    /// <summary>True for the title records h, y and u, as opposed to references, authority and local data.</summary>
    public static bool IsBibliographic(Text leader) => leader[Type] is (byte)'h' or (byte)'y' or (byte)'u';

    /// <summary>Takes the leader off the start of the text. Without one the record is rejected.</summary>
    public static bool TryRead(Text text, FieldRecord record, Workspace workspace)
    {
        if (!StartsWith(text))
            return workspace.Reject(ProblemCode.BadLeader, $"'{Text.Excerpt(text.Span[..Math.Min(text.Length, FieldRecord.LeaderLength)])}' is no MAB2 leader; one looks like '00123nM2.01200024      h'");
        record.Leader = FieldChecks.Leader(text[..FieldRecord.LeaderLength], workspace);
        return !workspace.IsRejected;
    }

    /// <summary>Appends the leader with what describes the container set anew, and the length left at zero.</summary>
    public static void Append(FieldRecord record, ByteBuffer output)
    {
        output.Append(Default[..Status]);
        output.Append(record.Leader[Status]);
        output.Append(Default[(Status + 1)..17]);
        output.Append(record.Leader[17..]);
    }
}
