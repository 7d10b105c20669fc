namespace Retention.Platform.Tests.Audit;

/// <summary>Each test owns a copy of the database, and changes it as its owner could.</summary>
public abstract class TamperTestBase(OwnedServer owned) : IAsyncLifetime
{
    private protected OwnedStore Copy { get; private set; } = null!;

    /// <summary>What the database holds before it is changed.</summary>
    private protected Records Kept => owned.Records;

    private protected string Signed => $"run/{Kept.Signed}";

    private protected string Unsigned => $"run/{Kept.Unsigned}";

    public async ValueTask InitializeAsync() => Copy = await owned.CopyAsync();

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Copy.DisposeAsync();
    }

    private protected Task<long> CountAsync(string rows) =>
        OwnerSql.ScalarAsync<long>(Copy.Database, $"select count(*) from {rows}");
}
