using BibConv.Formats;
using BibConv.Pipeline;
using BibConv.Web.Http;
using Microsoft.AspNetCore.Http;

namespace BibConv.Web;

/// <summary>The settings in force. The tables of <c>--mappings</c> are read again when they change, so that an edit shows in the next conversion.</summary>
internal sealed class LiveSettings
{
    private static readonly EnumerationOptions Search = new() { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };

    private readonly Lock _lock = new();
    private readonly ConversionOptions _options;
    private string _stamp;
    private Settings _settings;

    public LiveSettings(ConversionOptions options)
    {
        _options = options with { Threads = 1 };
        (_stamp, _settings) = (Stamp(), Load());
    }

    public Settings Current()
    {
        lock (_lock)
        {
            try
            {
                if (Stamp() is var stamp && stamp != _stamp)
                    (_settings, _stamp) = (Load(), stamp);
                return _settings;
            }
            catch (ConversionException error)
            {
                throw new Refusal(StatusCodes.Status503ServiceUnavailable, error.Message.Replace(_options.Mappings!, "mappings", StringComparison.Ordinal));
            }
        }
    }

    private string Stamp() => !Directory.Exists(_options.Mappings) ? "" : string.Join('\n',
        new DirectoryInfo(_options.Mappings).EnumerateFiles("*.csv", Search).Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"));

    private Settings Load()
    {
        var settings = new Settings(_options);
        FormatRegistry.CheckTables(settings);
        return settings;
    }
}
