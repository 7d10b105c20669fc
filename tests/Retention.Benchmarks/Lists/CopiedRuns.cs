using Npgsql;
using Retention.Contracts.Api;
using Retention.Formats.Delimited;
using Retention.Hosting.Database;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Lists;

/// <summary>
/// Fills a store for lists: one simulated run is processed, and its row and two of its events are copied, a minute
/// apart and over ten instruments. Every fifth is a check sample, and all but the latest 500 are approved.
/// </summary>
/// <remarks>
/// The 60 oldest differ from the rest in everything that a list can be filtered by. That is the worst case for a list
/// of the latest first, which without an index would read the whole store to find them.
/// </remarks>
internal static class CopiedRuns
{
    /// <summary>The site, instrument, method, sample and person of the 60 oldest runs.</summary>
    public const string Rare = "retired";

    public static async Task FillAsync(RunningServer server, int runs)
    {
        await server.Admin.PostAsync<AddSite>("sites", new AddSite(Rare));
        var trace = new SimulatedDetector { Minutes = 3 }.Record([new(1, 0.02, 100)], 1);
        var id = await SubmitAsync(server, TraceCsv.Write(trace, "pA"));
        await using var database = NpgsqlDataSource.Create(PrivatePostgres.Running(server.Data)!);
        foreach (var sql in new[] { Copy(id, runs), "vacuum analyze", "checkpoint" })
        {
            await using var command = database.CreateCommand(sql);
            command.CommandTimeout = 0;
            await command.ExecuteNonQueryAsync();
        }
    }

    /// <summary>Sends a file, waits for its result, and gives the run's id.</summary>
    public static async Task<string> SubmitAsync(RunningServer server, byte[] content)
    {
        var reply = await server.Admin.UploadAsync("simulated.csv", content, new Submission { Instrument = "GC-1" });
        var id = reply.As<Receipt>().Run.Id;
        await Until.ValueAsync(
            () => server.Admin.GetAsync<RunDetail>($"runs/{id}?wait=true"),
            run => !run.Run.IsPending
        );
        return id;
    }

    // With no triggers, and with numbers below those of real events, the copies give the services nothing to do.
    private static string Copy(string id, int runs) =>
        $"""
            set session_replication_role = replica;
            create temporary table twins as
            select n, n <= 60 as is_rare, left(md5(n::text), 20) as id,
                timestamptz '2020-01-01 00:00Z' + n * interval '1 minute' as acquired,
                case when n <= 60 then '{Rare}' else 'local' end as site,
                case when n <= 60 then '{Rare}' else 'gc-' || n % 10 end as instrument,
                case when n <= 60 then '{Rare}' else 'method-' || n % 7 end as method,
                case when n <= 60 then '{Rare}' when n % 5 = 0 then 'check' else 'lot-' || n || '-a' end as sample
            from generate_series(1, {runs - 1}) n;

            insert into mt_doc_run
            select copy.* from mt_doc_run run, twins t, lateral (select run.data -> 'revisions' -> 0 as revision) first,
            jsonb_populate_record(run, jsonb_build_object(
                'id', t.id, 'acquired_at', t.acquired, 'updated_at', t.acquired, 'instrument_id', t.instrument, 'site', t.site,
                'status', case when is_rare and n % 2 = 0 then 'Void' else 'Complete' end,
                'search_text', 'simulated.csv' || chr(10) || t.sample,
                'data', run.data || jsonb_build_object(
                    'id', t.id, 'site', t.site, 'methodId', t.method, 'awaitsChoice', is_rare,
                    'labels', jsonb_build_object('sample', t.sample, 'acquiredAt', t.acquired),
                    'revisions', jsonb_build_array(revision || jsonb_build_object(
                        'integration', (revision -> 'integration') || case when is_rare then jsonb_build_object('algorithm', 1) else jsonb_build_object() end,
                        'isApproved', n < {runs} - 500,
                        'signatures', case when n >= {runs} - 500 then jsonb_build_array() else jsonb_build_array(
                            jsonb_build_object('meaning', 'approved', 'name', 'Reviewer', 'actor', 'reviewer', 'at', t.acquired)) end))))) copy
            where run.id = '{id}' order by n;

            insert into mt_events (seq_id, id, stream_id, version, type, data, headers)
            select 2 * (n - {runs}) + e.version - 3, gen_random_uuid(), 'run/' || t.id, e.version, e.type, e.data,
                e.headers || jsonb_build_object(
                    'at', to_char(t.acquired at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS".0000000Z"'),
                    'site', t.site, 'instrument', t.instrument,
                    'actor', case when is_rare then '{Rare}' else e.headers ->> 'actor' end)
            from twins t, mt_events e where e.stream_id = 'run/{id}' and e.version in (2, 3) order by n;
            drop table twins;
            reset session_replication_role
            """;
}
