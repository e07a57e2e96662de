using System.Runtime.ExceptionServices;

namespace BibConv.Pipeline;

/// <summary>
/// Runs batches on several threads and commits them in input order. Each thread fills a batch, works on it and commits what
/// is due, so the bytes stay in one core's cache. A fixed stock of batches bounds the memory.
/// </summary>
/// <param name="fill">Fills a batch; false at the end. Never called at once from two threads.</param>
/// <param name="commit">Receives the batches in order. Never called at once from two threads.</param>
internal sealed class BatchRunner(Func<Batch, CancellationToken, bool> fill, Action<Batch> commit)
{
    private readonly object _reading = new(), _state = new();
    private readonly TaskCompletionSource _ended = new();
    private readonly Stack<Batch> _free = new();
    private readonly Dictionary<long, Batch> _finished = [];
    private long _filled, _committed;
    private int _stock, _running;
    private bool _isExhausted, _isCommitting;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Returns when all is committed, or at once on a failure or cancellation, even if a thread is stuck in a read.</summary>
    public void Run(int threads, Func<Action<Batch>> createWorker, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = stop.Token;
        (_stock, _running) = (threads * 3, threads);
        for (var i = 0; i < threads; i++)
            new Thread(() => Work(createWorker, token)) { IsBackground = true, Name = "bibconv worker" }.Start();

        using var registration = cancellation.Register(() => Fail(new OperationCanceledException(cancellation)));
        _ended.Task.Wait(CancellationToken.None);
        stop.Cancel();
        _failure?.Throw();
    }

    private void Work(Func<Action<Batch>> createWorker, CancellationToken cancellation)
    {
        try
        {
            Action<Batch>? work = null;
            while (Next(cancellation) is { } batch)
            {
                (work ??= createWorker())(batch);
                Finish(batch);
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }

        if (Interlocked.Decrement(ref _running) == 0)
            _ended.TrySetResult();
    }

    private Batch? Next(CancellationToken cancellation)
    {
        lock (_reading)
        {
            Batch batch;
            lock (_state)
            {
                while (_failure is null && !_isExhausted && _free.Count == 0 && _stock == 0)
                    Monitor.Wait(_state);
                if (_failure is not null || _isExhausted)
                    return null;
                if (_free.Count == 0)
                    _stock--;
                batch = _free.Count > 0 ? _free.Pop() : new Batch();
            }

            batch.Clear();
            batch.Sequence = _filled++;
            _isExhausted = !fill(batch, cancellation);
            return batch.Frames.Count > 0 || !_isExhausted ? batch : null;
        }
    }

    private void Finish(Batch batch)
    {
        lock (_state)
        {
            _finished.Add(batch.Sequence, batch);
            if (_isCommitting)
                return;
            _isCommitting = true;
        }

        while (true)
        {
            Batch? due;
            lock (_state)
            {
                if (_failure is not null || !_finished.Remove(_committed, out due))
                {
                    _isCommitting = false;
                    return;
                }
            }

            commit(due);
            lock (_state)
            {
                _committed++;
                _free.Push(due);
                Monitor.PulseAll(_state);
            }
        }
    }

    private void Fail(Exception error)
    {
        lock (_state)
        {
            _failure ??= ExceptionDispatchInfo.Capture(error);
            Monitor.PulseAll(_state);
        }

        _ended.TrySetResult();
    }
}
