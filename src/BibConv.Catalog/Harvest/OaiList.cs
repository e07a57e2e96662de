namespace BibConv.Catalog.Harvest;

/// <summary>
/// Walks ListRecords from a position to the present, one time window after the other. A window that the server finds too large
/// is halved; one whose token is lost starts again, so a record may come twice but none is passed over.
/// </summary>
internal sealed class OaiList(OaiSource source, OaiClient client, OaiPosition start, CancellationToken cancellation)
{
    private const int MaxRestarts = 8, MaxEmptyPages = 1000;

    private readonly HashSet<ulong> _pagesSeen = [];
    private OaiPosition _position = start;
    private bool _isOldToken = start.Token is not null, _isDone;
    private int _pages, _restarts, _emptyPages;

    private OaiClient.Repository Repository => client.Identify(cancellation);

    private DateTime? End => _position.Ends is [var end, ..] ? end : source.Until;

    /// <summary>The next page; null at the end.</summary>
    public Page? Next()
    {
        while (!_isDone && !(_position.From > source.Until))
        {
            if (Ask() is { } response)
                return Advance(response);
        }

        return null;
    }

    /// <summary>Null if the position had to be changed instead.</summary>
    private Response? Ask()
    {
        // A token from an earlier run has most likely expired, and servers have many ways of saying so.
        var isOldToken = _isOldToken;
        _isOldToken = false;
        Response response;
        try
        {
            response = _position.Token is { } token
                ? client.Ask("ListRecords", cancellation, ("resumptionToken", token))
                : client.Ask("ListRecords", cancellation, ("metadataPrefix", source.Prefix), ("set", source.Set), ("from", Spell(_position.From)), ("until", Spell(End)));
        }
        catch (SourceException error) when (error.HttpStatus == 413)
        {
            return Split() ? null : throw Failure($"the records changed at {Spell(_position.From)} alone are too many for the server; harvest smaller sets ({error.Message})");
        }
        catch (SourceException error) when (isOldToken && error.HttpStatus is not (null or 429 or 503))
        {
            Restart();
            return null;
        }

        // After a token, "no records" cannot be told from a list that the server has forgotten, until it happens again.
        if (response.ErrorCode is null || (response.ErrorCode == "noRecordsMatch" && (_position.Token is null || (_restarts > 0 && !isOldToken))))
            return response;
        if (_position.Token is null || !(isOldToken || response.ErrorCode is "badResumptionToken" or "noRecordsMatch"))
            throw Failure(client.Complaint(response));
        if (++_restarts > MaxRestarts)
            throw Failure($"{client.Complaint(response)}; the list was started {_restarts} times");
        // A list that outlives its token twice may be too long for it.
        if (_restarts == 1 || !Split())
            Restart();
        return null;
    }

    private Page Advance(Response response)
    {
        var token = response["resumptionToken"];
        // Tokens prove nothing: some servers keep one for a whole list, and others make a new one for the same page.
        _emptyPages = response.Records == 0 ? _emptyPages + 1 : 0;
        if (token is not null && (response.Records > 0 ? !_pagesSeen.Add(response.Fingerprint) : _emptyPages > MaxEmptyPages || token == _position.Token))
            throw Failure($"the server sends the same page again and again; stopped after {_pages} pages");

        var listed = _position.Listed ?? client.TimeOf(response);
        if (token is not null)
        {
            _position = _position with { Token = token, Listed = listed };
        }
        else
        {
            _isDone = _position.Ends.Length == 0;
            var next = End is { } end && (!_isDone || end < listed) ? Repository.Floor(end) + Repository.Step : listed;
            _position = new OaiPosition { From = next < source.Since ? source.Since : next, Ends = [.. _position.Ends.Skip(1)] };
            _restarts = response.Records > 0 ? 0 : _restarts;
            _pagesSeen.Clear();
        }

        return new Page($"{source.Remote.Name} page {++_pages}", response.Records > 0 ? response : null, _position.ToBookmark());
    }

    private void Restart()
    {
        _position = _position with { Token = null, Listed = null };
        _pagesSeen.Clear();
    }

    /// <summary>Makes the first half of the window the current one. False if it is a single second, or a single day where dates are days.</summary>
    private bool Split()
    {
        // No window may end in the server's future: what changes until then would be passed over.
        var (first, last) = (Repository.Floor(_position.From ?? Repository.Earliest), Repository.Floor(End < Repository.Now ? End.Value : Repository.Now));
        if (first >= last)
            return false;
        _position = _position with { Ends = [Repository.Floor(first + ((last - first) / 2)), .. _position.Ends] };
        Restart();
        return true;
    }

    private string? Spell(DateTime? time) => time is null ? null : Repository.Spell(time.Value);

    private SourceException Failure(string cause) => new($"{source.Remote.Name}: {cause}");
}
