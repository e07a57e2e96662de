namespace BibConv.IO;

/// <summary>What stands around the records of an output, so that outputs can be joined without being parsed.</summary>
/// <param name="Head">The number of bytes before the records.</param>
/// <param name="Tail">The number of bytes after them.</param>
/// <param name="Separator">What stands between two records.</param>
/// <param name="Context">Equal for outputs whose records fit between each other's head and tail; null if no other's do.</param>
internal sealed record DocumentFrame(int Head, int Tail, string Separator, string? Context);
