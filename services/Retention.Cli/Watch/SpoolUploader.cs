using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <summary>Sends the spool to the server. A spooled run is removed only once the server has acknowledged it.</summary>
/// <param name="resolve">Gives the instrument and the recipe that the options now stand for.</param>
/// <param name="sent">Told of each acknowledgement.</param>
internal sealed class SpoolUploader(
    ApiClient api,
    Spool spool,
    RoleRules rules,
    LostRunFinder lostRuns,
    Func<CancellationToken, Task<Submission>> resolve,
    Action<SpooledRun, Receipt> sent,
    WarningDeduplicator warnings,
    TimeProvider clock
)
{
    private const string Server = "server";

    // How long until a refused spooled run is tried again, and until a new version of the method or library is noticed.
    private static readonly TimeSpan Recheck = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, (long At, string Problem)> refused = [];
    private (long At, Submission Value)? usual;

    /// <summary>Why spooled runs were refused.</summary>
    public IEnumerable<(string Path, string Problem)> Refused => refused.Select(pair => (pair.Key, pair.Value.Problem));

    /// <summary>Looks for runs that the server has lost, after each delivery.</summary>
    public LostRunFinder LostRuns => lostRuns;

    /// <summary>
    /// Sends all that it can, and tells whether the server was there. A spooled run that is refused stays, and holds up
    /// no other.
    /// </summary>
    /// <exception cref="InputException">The options have never been usable.</exception>
    public async Task<bool> DeliverAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (usual is null)
                await UsualAsync(cancellationToken);
            foreach (
                var path in spool
                    .List()
                    .Where(path => !refused.TryGetValue(path, out var last) || clock.GetElapsedTime(last.At) > Recheck)
            )
                await SendAsync(path, cancellationToken);
            await lostRuns.CheckAsync(cancellationToken);
            if (warnings.Resolve(Server))
                Print.Note("The server answers again.");
            return true;
        }
        catch (ApiException away) when (!away.IsAboutRequest)
        {
            lostRuns.CheckSoon();
            warnings.Warn(Server, $"{away.Message} Runs wait in the spool.");
            return false;
        }
    }

    private async Task SendAsync(string path, CancellationToken cancellationToken)
    {
        var name = path;
        try
        {
            var spooled = Spool.Read(path);
            name = spooled.Name;
            var receipt = await api.SubmitAsync(
                spooled.File,
                rules.Submit(spooled, await UsualAsync(cancellationToken)),
                cancellationToken
            );
            lostRuns.Record(spooled, receipt);
            sent(spooled, receipt);
            File.Delete(path);
            refused.Remove(path);
            warnings.Resolve(path);
        }
        // A virus scanner may hold a spooled run for a moment. A fault that one file causes in the server must not stop
        // those behind it.
        catch (Exception refusal)
            when (refusal
                    is InputException
                        or UnauthorizedAccessException
                        or (IOException and not ApiException)
                        or ApiException { IsAboutRequest: true }
                        or ApiException { Status: System.Net.HttpStatusCode.InternalServerError }
            )
        {
            refused[path] = (clock.GetTimestamp(), $"{name} was not sent: {refusal.Message}");
            warnings.Warn(
                path,
                $"{refused[path].Problem} It stays in the spool, as {Path.GetFileName(path)}, and is tried again."
            );
        }
    }

    private async Task<Submission> UsualAsync(CancellationToken cancellationToken)
    {
        if (usual is not { } known || clock.GetElapsedTime(known.At) > Recheck)
            usual = (clock.GetTimestamp(), await resolve(cancellationToken));
        return usual.Value.Value;
    }
}
