using BibConv.Pipeline;

namespace BibConv.Formats.Pica;

internal static class PicaFamily
{
    public static Format[] Formats { get; } = [];
}
