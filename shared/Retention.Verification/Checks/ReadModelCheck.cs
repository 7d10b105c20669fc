using System.Reflection;
using System.Text.Json;
using Marten.Schema;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.ReadModels.Instruments;
using Retention.Store;
using Retention.Store.Events;
using static Retention.Verification.Checks.JsonDifference;

namespace Retention.Verification.Checks;

/// <summary>
/// Checks that what users are shown, and the columns by which lists find it, are what the events add up to.
/// </summary>
internal sealed class ReadModelCheck(EventStore eventStore, NpgsqlConnection connection)
{
    public async Task CompareAsync(
        IReadOnlyList<StreamState> folded,
        Findings findings,
        CancellationToken cancellationToken
    )
    {
        foreach (var alike in folded.GroupBy(state => state.GetType()))
        {
            var kind = StreamKind.All.Values.Single(known => known.State == alike.Key).Name;
            var table = TableOf(alike.Key);
            var expected = alike.ToDictionary(state => state.Id);
            await using var command = connection.Command(
                $"select id, data{string.Concat(table.DuplicatedFields.Select(field => $", \"{field.ColumnName}\""))} from {table.TableName.QualifiedName} where id = any($1)",
                [expected.Keys.ToArray()]
            );
            await using var rows = await command.ExecuteReaderAsync(cancellationToken);
            while (await rows.ReadAsync(cancellationToken))
            {
                if (
                    expected.Remove(rows.GetString(0), out var state)
                    && (DocumentDifference(state, rows) ?? ColumnDifference(state, table, rows)) is { } difference
                )
                    findings.Broken(
                        AuditCheck.ReadModel,
                        $"{kind}/{state.Id}",
                        $"What users are shown is not what its events say: {difference}."
                    );
            }
            foreach (var id in expected.Keys)
                findings.Broken(
                    AuditCheck.ReadModel,
                    $"{kind}/{id}",
                    "It has events, but is hidden from users: its read model has been removed."
                );
        }
        await CompareLaddersAsync([.. folded.OfType<Instrument>().Select(one => one.Id)], findings, cancellationToken);
    }

    /// <summary>Finds what is shown although it has no events.</summary>
    public async Task FindUnfoundedAsync(AuditScope scope, Findings findings, CancellationToken cancellationToken)
    {
        foreach (var kind in StreamKind.All.Values)
        {
            await using var command = connection
                .Command(
                    $"""
                    select id, coalesce(data ->> 'site', ''), coalesce(data ->> 'instrumentId', '') from {TableOf(
                        kind.State
                    ).TableName.QualifiedName} shown
                    where not exists (select from mt_events where stream_id = $1 || shown.id)
                    """,
                    [$"{kind.Name}/"]
                )
                .Unhurried();
            await using var rows = await command.ExecuteReaderAsync(cancellationToken);
            while (await rows.ReadAsync(cancellationToken))
            {
                if (
                    scope.Covers(
                        new CheckpointPart(
                            kind.Name,
                            CheckpointPart.HashName(rows.GetString(1)),
                            CheckpointPart.HashName(rows.GetString(2)),
                            ""
                        )
                    )
                )
                    findings.Broken(
                        AuditCheck.ReadModel,
                        $"{kind.Name}/{rows.GetString(0)}",
                        "It is shown to users, but has no events."
                    );
            }
        }
    }

    private async Task CompareLaddersAsync(string[] instruments, Findings findings, CancellationToken cancellationToken)
    {
        if (instruments.Length == 0)
            return;
        foreach (var (id, run) in await LadderTable.FindDifferingAsync(connection, instruments, cancellationToken))
            findings.Broken(
                AuditCheck.ReadModel,
                StreamKind.StreamOf<Instrument>(id),
                $"The ladders that its samples are given are not what its events say: that of run {run} differs."
            );
    }

    private static string? DocumentDifference(StreamState state, NpgsqlDataReader row)
    {
        using var stored = row.GetFieldValue<JsonDocument>(1);
        var expected = Json(state);
        if (JsonElement.DeepEquals(expected, stored.RootElement))
            return null;
        try
        {
            // A document of another release lacks fields, or has spare ones. That is no difference where it is read
            // alike, except in the text at the top, which lists filter on.
            var asRead = Json(stored.Deserialize(state.GetType(), StoredJson.Options));
            var differences = Between("", asRead, expected)
                .Concat(
                    Between("", stored.RootElement, expected)
                        .Where(one =>
                            one.Path.LastIndexOf('.') == 0
                            && (
                                one.Left.ValueKind != JsonValueKind.Undefined
                                || one.Right.ValueKind == JsonValueKind.String
                            )
                        )
                );
            return differences
                .Select(one => $"{one.Path.TrimStart('.')} is {Spell(one.Left)} and should be {Spell(one.Right)}")
                .FirstOrDefault();
        }
        catch (Exception unreadable) when (unreadable is not OutOfMemoryException)
        {
            return $"it cannot be read ({unreadable.Message})";
        }
    }

    private static string? ColumnDifference(StreamState state, IDocumentType table, NpgsqlDataReader row)
    {
        foreach (var (i, field) in table.DuplicatedFields.Index())
        {
            var expected = field.Members.Aggregate((object?)state, (owner, member) =>
                owner is null ? null : ((PropertyInfo)member).GetValue(owner)
            );
            var stored = row.IsDBNull(i + 2) ? null : row.GetValue(i + 2);
            var agrees = (expected, stored) switch
            {
                (DateTimeOffset time, DateTime kept) => Math.Abs(time.UtcTicks - kept.Ticks)
                    < TimeSpan.TicksPerMicrosecond,
                (Enum choice, string kept) => choice.ToString() == kept,
                _ => Equals(expected, stored) || JsonElement.DeepEquals(Json(expected), Json(stored)),
            };
            if (!agrees)
                return $"the column {field.ColumnName} is {Spell(Json(stored))} and should be {Spell(Json(expected))}";
        }
        return null;
    }

    private IDocumentType TableOf(Type state) => eventStore.Options.FindOrResolveDocumentType(state);
}
