using System.Globalization;
using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Web.Http;
using Microsoft.AspNetCore.Http;

namespace BibConv.Web.Converting;

/// <summary>Posted records with the options of the query. No option that names a file or a program can be set this way.</summary>
internal sealed record Upload(byte[] Bytes, int Limit, Settings Settings, Format To, bool IsPartial, string? ReportForm)
{
    private const string Name = "upload";

    /// <summary>How much larger than the limit a result may be. Compact MARC grows about eightfold in N-Triples.</summary>
    private const int Growth = 32;

    private static readonly string[] Parameters =
        ["from", "to", "dialect", "rdf-profile", "isil", "base-iri", "encoding", "unicode", "columns", "min-confidence", "plain-dc", "provenance", "strict", "partial", "report"];

    public static async Task<Upload> Read(HttpRequest request, LiveSettings live, int limit, CancellationToken cancellation)
    {
        var (query, defaults) = (request.Query, live.Current());
        if (query.FirstOrDefault(pair => !Parameters.Contains(pair.Key) || pair.Value.Count > 1).Key is { } wrong)
            throw BadQuery($"'{wrong}' is no parameter, or is given twice; the parameters are {string.Join(", ", Parameters)}");
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new Refusal(StatusCodes.Status415UnsupportedMediaType, "send the records as the body itself, as 'curl --data-binary @FILE' does");
        try
        {
            var settings = new Settings(OptionsOf(query, defaults.Options), defaults.Mappings);
            var to = FormatRegistry.Writer(settings.Options.To ?? throw BadQuery("name the output format with ?to="), null);
            if (settings.Options.From is { } from)
                FormatRegistry.Reader(from);
            // Formats check their options when they are set up, and a wrong one is the query's fault and not the records'.
            to.WrapperFor(settings);
            _ = new RecordConverter(settings, to, new());
            var report = Value(query, "report");
            return report is null or "json" or "html"
                ? new Upload(await ReadBody(request, limit, cancellation), limit, settings, to, Switch(query, "partial") ?? false, report)
                : throw BadQuery($"report: '{report}' is neither json nor html");
        }
        catch (ConversionException error)
        {
            throw BadQuery(error.Message.TrimStart('-'));
        }
    }

    /// <summary>Converts the records; <paramref name="to"/> is <see cref="To"/> or stands in for it.</summary>
    public (Report Report, ReadOnlyMemory<byte> Output) Convert(Format to, CancellationToken cancellation)
    {
        try
        {
            CheckUnpackedSize();
            var output = new BoundedStream(Math.Min(Math.Max(Limit, 1L << 20) * Growth, 1 << 30));
            using var sink = new StreamSink(OutputFile.Borrow(output), to.WrapperFor(Settings));
            var report = new Job(Settings, to).Run([Open()], sink, cancellation);
            return (report, output.GetBuffer().AsMemory(0, (int)output.Length));
        }
        catch (ConversionException error)
        {
            throw new Refusal(StatusCodes.Status422UnprocessableEntity, error.Message);
        }
    }

    private static ConversionOptions OptionsOf(IQueryCollection query, ConversionOptions defaults) => defaults with
    {
        From = Value(query, "from"),
        To = Value(query, "to"),
        Encoding = Value(query, "encoding"),
        Dialect = Value(query, "dialect") ?? defaults.Dialect,
        RdfProfile = Value(query, "rdf-profile") ?? defaults.RdfProfile,
        Isil = Value(query, "isil") ?? defaults.Isil,
        BaseIri = Value(query, "base-iri") ?? defaults.BaseIri,
        Columns = Value(query, "columns") ?? defaults.Columns,
        PlainDc = Switch(query, "plain-dc") ?? defaults.PlainDc,
        Provenance = Switch(query, "provenance") ?? defaults.Provenance,
        Strict = Switch(query, "strict") ?? defaults.Strict,
        Unicode = Value(query, "unicode") switch
        {
            null => defaults.Unicode,
            "nfc" => UnicodeForm.Nfc,
            "nfd" => UnicodeForm.Nfd,
            "keep" => UnicodeForm.Keep,
            var other => throw BadQuery($"unicode: '{other}' is none of nfc, nfd and keep"),
        },
        MinConfidence = Value(query, "min-confidence") is not { } text ? defaults.MinConfidence
            : double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number
            : throw BadQuery($"min-confidence: '{text}' is no number"),
    };

    private static string? Value(IQueryCollection query, string name) => query[name].ToString() is { Length: > 0 } value ? value : null;

    private static bool? Switch(IQueryCollection query, string name) => !query.ContainsKey(name) ? null : Value(query, name) switch
    {
        null or "true" or "1" => true,
        "false" or "0" => false,
        var other => throw BadQuery($"{name}: '{other}' is neither true nor false"),
    };

    private static async Task<byte[]> ReadBody(HttpRequest request, int limit, CancellationToken cancellation)
    {
        if (request.ContentLength > limit)
            throw TooLarge("the upload", limit);
        using var body = new MemoryStream();
        var buffer = new byte[16 * 1024];
        while (await request.Body.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            if (body.Length + count > limit)
                throw TooLarge("the upload", limit);
            body.Write(buffer, 0, count);
        }

        return body.Length > 0 ? body.ToArray() : throw new Refusal(StatusCodes.Status400BadRequest, "the body is empty; send the records in it");
    }

    private static Refusal BadQuery(string cause) => new(StatusCodes.Status400BadRequest, cause);

    private static Refusal TooLarge(string what, long limit) =>
        new(StatusCodes.Status413PayloadTooLarge, $"{what} is larger than {limit} bytes; use 'bibconv convert', or start the server with a larger --max-upload");

    private Input Open() => Input.Borrow(new MemoryStream(Bytes, writable: false), Name);

    private void CheckUnpackedSize()
    {
        var (buffer, size) = (new byte[16 * 1024], 0L);
        foreach (var file in Unpacker.Unpack(Open(), Settings))
        {
            while (file.Stream.Read(buffer) is > 0 and var count)
            {
                if ((size += count) > Limit)
                    throw TooLarge("the unpacked upload", Limit);
            }
        }
    }

    /// <summary>A subclass of <see cref="MemoryStream"/> gets spans through this overload too.</summary>
    private sealed class BoundedStream(long limit) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (Length + count > limit)
                throw TooLarge("the result", limit);
            base.Write(buffer, offset, count);
        }
    }
}
