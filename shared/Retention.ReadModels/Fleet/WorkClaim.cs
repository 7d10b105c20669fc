using Retention.Store.Events;

namespace Retention.ReadModels.Fleet;

/// <summary>This process's hold on one piece of work; see <see cref="WorkClaims"/>.</summary>
public sealed class WorkClaim : IAsyncDisposable
{
    private readonly WorkClaims claims;

    internal WorkClaim(WorkClaims claims, string subject, string step, int deaths)
    {
        this.claims = claims;
        Subject = subject;
        Step = step;
        Deaths = deaths;
    }

    /// <summary>Why a run is not tried again.</summary>
    public static string TooManyDeaths { get; } =
        $"its worker's process ended {WorkClaims.MaxDeaths} times while working on it. "
        + "The file may need more memory than the worker has.";

    /// <summary>How many processes had died at this work when it was claimed.</summary>
    public int Deaths { get; }

    internal string Subject { get; }

    internal string Step { get; }

    internal bool IsRemoved { get; private set; }

    /// <summary>Saves the commit that ends the work, which also removes the claim. False is a lost race.</summary>
    public async Task<bool> TryFinishAsync(UnitOfWork unitOfWork, CancellationToken cancellationToken)
    {
        unitOfWork.Execute("delete from work_claims where subject = ? and step = ?", Subject, Step);
        IsRemoved = await unitOfWork.TrySaveAsync(cancellationToken);
        return IsRemoved;
    }

    /// <summary>
    /// Sets the deaths back to one, when a portion that is tried run by run moves on to its next run. Any of its runs
    /// may have caused the first death; the later ones belong to the run that was tried alone.
    /// </summary>
    public void KeepFirstDeathOnly(UnitOfWork unitOfWork) =>
        unitOfWork.Execute("update work_claims set deaths = 1 where subject = ? and step = ?", Subject, Step);

    public async ValueTask DisposeAsync() => await claims.ReleaseAsync(this);
}
