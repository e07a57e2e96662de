using BibConv.Reporting;

namespace BibConv.Xslt;

/// <summary>The XML of one record, and what the caller knows it by.</summary>
internal sealed record Item<T>(byte[] Xml, T Origin);

/// <summary>What stands around the records of each batch, and the URI that the whole goes by.</summary>
internal sealed record Container(byte[] Header, byte[] Footer, Uri BaseUri);

/// <summary>What became of a batch.</summary>
/// <param name="Items">All its records.</param>
/// <param name="Result">The result for those that did not fail; null if all did.</param>
/// <param name="Failures">The records that fail, and why.</param>
/// <param name="Messages">Warnings about the batch as a whole.</param>
internal sealed record Transformed<T>(List<Item<T>> Items, byte[]? Result, Dictionary<Item<T>, Finding> Failures, IReadOnlyList<string> Messages);

/// <summary>Gathers records into batches, transforms several at once, and hands them on in order, on the caller's thread.</summary>
internal sealed class BatchTransformer<T>(Chain chain, Container container, int batchSize, Action<Transformed<T>> commit, CancellationToken cancellation)
{
    private readonly Queue<Task<Transformed<T>>> _running = new();
    private List<Item<T>> _open = [];
    private List<Item<T>>? _sample;
    private Outcome? _empty;
    private long _batches;
    private bool _hasResult;

    /// <summary>The result for no records; null if the stylesheet fails on that.</summary>
    public byte[]? Empty => WithoutRecords.Result;

    public string? EmptyFailure => WithoutRecords.Failure;

    /// <summary>True if the records here are not all there are, so that even one batch is one of several.</summary>
    public bool IsPart { get; init; }

    private Outcome WithoutRecords => _empty ??= Wait(Start(() => Transform([])));

    public void Add(Item<T> item)
    {
        _open.Add(item);
        if (_open.Count == batchSize)
            Submit();
    }

    /// <summary>Commits the rest. Gives a warning if the stylesheet shows that it should have had the whole input.</summary>
    public string? Complete()
    {
        if (_open.Count > 0)
            Submit();
        while (_running.Count > 0)
            CommitNext();
        return _sample is not null && batchSize > 0 && (_batches > 1 || IsPart) && Wait(Start(() => DependsOnBatches(_sample)))
            ? "the result depends on how records fall into batches, as with sorting, grouping or counting; --xslt-batch 0 passes the whole input at once"
            : null;
    }

    private static Task<TResult> Start<TResult>(Func<TResult> work)
    {
        var task = new Task<TResult>(work);
        new Thread(task.RunSynchronously, Stylesheet.StackSize) { IsBackground = true, Name = "bibconv xslt" }.Start();
        return task;
    }

    private TResult Wait<TResult>(Task<TResult> task)
    {
        Task.WaitAny([task], cancellation);
        return task.GetAwaiter().GetResult();
    }

    private void Submit()
    {
        var items = _open;
        _open = [];
        _batches++;
        if (_running.Count >= chain.Settings.Threads)
            CommitNext();
        _running.Enqueue(Start(() => Run(items)));
    }

    private void CommitNext()
    {
        var done = Wait(_running.Dequeue());
        // A stylesheet that fails without records, and in the same way with each, is broken; the records are not.
        if (!_hasResult && done.Result is null && done.Failures.Values.All(failure => failure.Message == EmptyFailure))
            throw new ConversionException(EmptyFailure!);
        _hasResult |= done.Result is not null;
        if (_sample is null && batchSize > 0 && done.Items.Count - done.Failures.Count > 1)
            _sample = done.Items.FindAll(item => !done.Failures.ContainsKey(item));
        commit(done);
    }

    private Transformed<T> Run(List<Item<T>> items)
    {
        var failures = new Dictionary<Item<T>, Finding>(ReferenceEqualityComparer.Instance);
        var outcome = Transform(items);
        if (FaultOf(outcome) is not { } fault)
            return new Transformed<T>(items, outcome.Result, failures, outcome.Messages);

        Isolate(items, fault, failures);
        if (failures.Count == items.Count)
            return new Transformed<T>(items, null, failures, []);
        var rest = items.FindAll(item => !failures.ContainsKey(item));
        outcome = Transform(rest);
        return FaultOf(outcome) is { } again
            ? throw new ConversionException($"{again.Message}; this happens with {rest.Count} records together and with none alone, so try another --xslt-batch")
            : new Transformed<T>(items, outcome.Result, failures, outcome.Messages);
    }

    /// <summary>Halves a batch that fails until the records are found that fail alone.</summary>
    private void Isolate(List<Item<T>> items, Finding fault, Dictionary<Item<T>, Finding> failures)
    {
        if (items.Count == 1)
        {
            failures[items[0]] = fault;
            return;
        }

        foreach (var half in Halves(items))
        {
            if (FaultOf(Transform(half)) is { } inner)
                Isolate(half, inner, failures);
        }
    }

    private Finding? FaultOf(Outcome outcome) =>
        outcome.Failure is { } failure ? Finding.Error(ProblemCode.TransformFailed, failure)
        : chain.Settings.Options.Strict && outcome.Messages is [var message, ..] ? Finding.Error(ProblemCode.TransformMessage, message)
        : null;

    /// <summary>Compares one batch with its halves joined. A stylesheet that never gives the same twice, for the time in it, cannot be judged.</summary>
    private bool DependsOnBatches(List<Item<T>> items)
    {
        var whole = Joined([items]);
        return whole is not null && !IsSame(whole, Joined(Halves(items))) && IsSame(whole, Joined([items]));

        bool IsSame(byte[] one, byte[]? other) => other is not null && (chain.Method is OutputMethod.Text or OutputMethod.Json
            ? one.AsSpan().SequenceEqual(other) : new Markup(one, false).IsSameAs(new Markup(other, false)));
    }

    private byte[]? Joined(List<Item<T>>[] batches)
    {
        using var joined = new MemoryStream();
        var joiner = new ResultJoiner(chain, Empty, joined.Write);
        try
        {
            foreach (var batch in batches)
                joiner.Add(Transform(batch).Result ?? []);
            joiner.Complete();
            return joined.ToArray();
        }
        catch (ConversionException)
        {
            return null;
        }
    }

    private static List<Item<T>>[] Halves(List<Item<T>> items) => [items[..(items.Count / 2)], items[(items.Count / 2)..]];

    private Outcome Transform(List<Item<T>> items)
    {
        cancellation.ThrowIfCancellationRequested();
        var length = container.Header.Length + items.Sum(item => (long)item.Xml.Length) + container.Footer.Length;
        if (length > Array.MaxLength)
            throw new ConversionException($"{chain.Name}: a batch is larger than 2 GB; use a smaller --xslt-batch, or a smaller input");
        var document = new byte[length];
        using var stream = new MemoryStream(document);
        stream.Write(container.Header);
        foreach (var item in items)
            stream.Write(item.Xml);
        stream.Write(container.Footer);
        return chain.Transform(document, container.BaseUri);
    }
}
