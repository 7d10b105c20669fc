using System.Globalization;
using System.Text.Json;
using Npgsql;
using Retention.Store;

namespace Retention.Hosting.Cluster;

/// <summary>
/// Orleans' membership table, in the platform's own database. (Orleans' ADO.NET provider ships without its SQL.) One
/// database holds one cluster. Every change compares and raises the table's version, which gives all silos one order of
/// changes.
/// </summary>
internal sealed class PostgresMembership(NpgsqlDataSource database) : IMembershipTable
{
    private readonly Lock gate = new();
    private volatile int highestVersion;

    /// <summary>The highest version of the table that this process has read.</summary>
    public int HighestVersion => highestVersion;

    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        RunAsync("insert into cluster_version (version) values (0) on conflict do nothing");

    public Task DeleteMembershipTableEntries(string clusterId) => RunAsync("delete from cluster_silos");

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        RunAsync(
            $"delete from cluster_silos where alive < $1 and (data ->> 'Status')::int = {(int)SiloStatus.Dead}",
            beforeDate.UtcDateTime
        );

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAsync(key.ToParsableString());

    public Task<MembershipTableData> ReadAll() => ReadAsync("");

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        WriteAsync(
            "insert into cluster_silos values ($1, $4, $2, $3::jsonb) on conflict do nothing",
            entry,
            0,
            tableVersion
        );

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        WriteAsync(
            """
            update cluster_silos set etag = etag + 1, alive = greatest(alive, $2), data = $3::jsonb
            where address = $1 and etag = $4
            """,
            entry,
            Number(etag),
            tableVersion
        );

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        RunAsync(
            "update cluster_silos set alive = greatest(alive, $2) where address = $1",
            entry.SiloAddress.ToParsableString(),
            Utc(entry.IAmAliveTime)
        );

    private static int Number(string etag) => int.Parse(etag, CultureInfo.InvariantCulture);

    private static string Etag(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static DateTime Utc(DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Utc);

    // One statement, so that the rows and the version are of one moment.
    private async Task<MembershipTableData> ReadAsync(string address)
    {
        var rows = await database
            .Command(
                """
                select version, address, etag, alive, data from cluster_version left
                join cluster_silos on $1 in ('', address)
                """,
                [address]
            )
            .RowsAsync<(int Version, string? Address, int Etag, DateTime Alive, string Data)>(CancellationToken.None);
        var version = rows.FirstOrDefault().Version;
        lock (gate)
            highestVersion = Math.Max(highestVersion, version);
        var silos = rows.Where(row => row.Address is not null)
            .Select(row =>
                Tuple.Create(
                    JsonSerializer.Deserialize<Silo>(row.Data)!.ToEntry(row.Address!, row.Alive),
                    Etag(row.Etag)
                )
            )
            .ToList();
        return new MembershipTableData(silos, new TableVersion(version, Etag(version)));
    }

    private async Task<bool> WriteAsync(string sql, MembershipEntry entry, int etag, TableVersion next)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var turn = connection.Command(
            "update cluster_version set version = $1 where version = $2",
            [next.Version, Number(next.VersionEtag)]
        );
        await using var write = connection.Command(
            sql,
            [
                entry.SiloAddress.ToParsableString(),
                Utc(entry.IAmAliveTime),
                JsonSerializer.Serialize(Silo.Of(entry)),
                etag,
            ]
        );
        if (await turn.ExecuteNonQueryAsync() == 0 || await write.ExecuteNonQueryAsync() == 0)
            return false;
        await transaction.CommitAsync();
        return true;
    }

    private Task<int> RunAsync(string sql, params object[] values) => database.Command(sql, values).RunAsync(default);

    private sealed record Suspicion(string By, DateTime At);

    private sealed record Silo(
        SiloStatus Status,
        int GatewayPort,
        string Host,
        string Name,
        DateTime StartedAt,
        Suspicion[] Suspicions
    )
    {
        public static Silo Of(MembershipEntry entry) =>
            new(
                entry.Status,
                entry.ProxyPort,
                entry.HostName,
                entry.SiloName,
                Utc(entry.StartTime),
                [
                    .. entry.SuspectTimes?.Select(vote => new Suspicion(vote.Item1.ToParsableString(), Utc(vote.Item2)))
                        ?? [],
                ]
            );

        public MembershipEntry ToEntry(string address, DateTime alive) =>
            new()
            {
                SiloAddress = SiloAddress.FromParsableString(address),
                Status = Status,
                ProxyPort = GatewayPort,
                HostName = Host,
                SiloName = Name,
                StartTime = StartedAt,
                IAmAliveTime = alive,
                SuspectTimes =
                [
                    .. Suspicions.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At)),
                ],
            };
    }
}
