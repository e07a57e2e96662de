using System.Text.Json;

namespace BibConv.Reporting;

/// <summary>A problem as a format reports it; the pipeline adds where it happened.</summary>
internal sealed record Finding(ProblemCode Code, bool IsError, string Message)
{
    public string CodeName => NameOf(Code);

    public static Finding Error(ProblemCode code, string message) => new(code, true, message);

    public static Finding Warning(ProblemCode code, string message) => new(code, false, message);

    public static string NameOf(ProblemCode code) => JsonNamingPolicy.KebabCaseLower.ConvertName(code.ToString());
}
