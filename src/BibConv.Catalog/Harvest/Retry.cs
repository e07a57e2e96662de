using Polly;
using Polly.Retry;

namespace BibConv.Catalog.Harvest;

/// <summary>Repeats what failed for a passing reason: after the pause that the server asks for, else after 1, 2, 4 ... seconds.</summary>
internal sealed class Retry(int retries, TimeProvider clock)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly ResiliencePipeline _pipeline = retries == 0 ? ResiliencePipeline.Empty : new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<SourceException>(error => error.IsTransient && !(error.RetryAfter > LongestPause)),
            MaxRetryAttempts = retries,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromSeconds(1),
            MaxDelay = TimeSpan.FromMinutes(5),
            DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as SourceException)?.RetryAfter),
        })
        .Build();

    /// <summary>Blocks until the work is done; its callers are the pipeline's own threads.</summary>
    public T Run<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        var attempts = 0;
        try
        {
            return _pipeline.ExecuteAsync(token => { attempts++; return new ValueTask<T>(work(token)); }, cancellation).AsTask().GetAwaiter().GetResult();
        }
        catch (SourceException error) when (error.IsTransient)
        {
            var end = error.RetryAfter is { } pause && pause > LongestPause ? $"it asks for a pause of {pause.TotalMinutes:F0} minutes, which is left to the next run"
                : $"given up after {attempts} attempt{(attempts == 1 ? "" : "s")}";
            throw new SourceException($"{error.Message}; {end}") { IsTransient = true, HttpStatus = error.HttpStatus };
        }
    }
}
