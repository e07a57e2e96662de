using BibConv.Pipeline;

namespace BibConv.Formats.DublinCore;

internal static class DublinCoreFamily
{
    public static Format[] Formats { get; } = [];
}
