using System.Reflection;
using System.Text.Json;
using Marten;
using Marten.Schema;
using Retention.Contracts.Streams;

namespace Retention.Store.Events;

/// <summary>
/// Writes many streams' events in one statement, and their states in another. The rows are those that Marten would
/// write, but it runs several statements for each stream, and for each PostgreSQL sets up every index and trigger again.
/// </summary>
internal static class BulkWriter
{
    /// <summary>
    /// A writer that came first shows as a violation of the unique index on stream and version. As with Marten, events
    /// are inserted before their streams' rows are locked, and are numbered from the same sequence.
    /// </summary>
    /// <param name="events">In the order of their streams, and within a stream in that of their versions.</param>
    public static void QueueEvents(IDocumentSession session, IReadOnlyList<SealedEntry> events)
    {
        if (events.Count == 0)
            return;
        var heads = events.GroupBy(one => one.Entry.Stream, (_, own) => own.Last().Entry).ToList();
        session.QueueSqlCommand(
            """
            with streams as (
                insert into mt_streams (id, version) select * from unnest(?, ?)
                on conflict (id) do update set version = excluded.version, timestamp = now())
            insert into mt_events (seq_id, id, stream_id, version, type, mt_dotnet_type, data, headers, timestamp)
            select nextval('mt_events_sequence'), id, stream, version, type, class, data::jsonb, headers::jsonb, now()
            from unnest(?, ?, ?, ?, ?, ?, ?) e (id, stream, version, type, class, data, headers)
            """,
            heads.Select(entry => entry.Stream).ToArray(),
            heads.Select(entry => entry.Version).ToArray(),
            events.Select(_ => Guid.CreateVersion7()).ToArray(),
            events.Select(one => one.Entry.Stream).ToArray(),
            events.Select(one => one.Entry.Version).ToArray(),
            events.Select(one => one.Entry.Type).ToArray(),
            events.Select(one => ClassOf(one.Entry.Event.GetType())).ToArray(),
            events.Select(one => JsonSerializer.Serialize<object>(one.Entry.Event, StoredJson.Options)).ToArray(),
            events.Select(one => JsonSerializer.Serialize(one.Headers(), StoredJson.Options)).ToArray()
        );
    }

    /// <param name="states">All of the table's type, in the order of their ids.</param>
    public static void QueueStates(IDocumentSession session, IDocumentType table, IReadOnlyList<StreamState> states)
    {
        var repeated = table.DuplicatedFields.ToList();
        var columns = string.Concat(repeated.Select(field => $", {field.ColumnName}"));
        var newValues = string.Concat(repeated.Select(field => $", excluded.{field.ColumnName}"));
        object[] values =
        [
            table.DocumentType.FullName!,
            states.Select(state => state.Id).ToArray(),
            states.Select(state => JsonSerializer.Serialize<object>(state, StoredJson.Options)).ToArray(),
            .. repeated.Select(field => Column((PropertyInfo)field.Members.Single(), states)),
        ];
        session.QueueSqlCommand(
            $"""
            insert into {table.TableName.QualifiedName} (id, data, mt_version, mt_dotnet_type{columns})
            select id, data::jsonb, gen_random_uuid(), ?{columns}
            from unnest(?, ?{string.Concat(repeated.Select(_ => ", ?"))}) s (id, data{columns})
            on conflict (id) do update
            set (data, mt_version, mt_last_modified{columns}) = (excluded.data, excluded.mt_version, now(){newValues})
            """,
            values
        );
    }

    private static Array Column(PropertyInfo property, IReadOnlyList<StreamState> states)
    {
        var isEnum = property.PropertyType.IsEnum;
        var column = Array.CreateInstance(isEnum ? typeof(string) : property.PropertyType, states.Count);
        foreach (var (i, value) in states.Select(property.GetValue).Index())
            column.SetValue(isEnum ? value!.ToString() : value, i);
        return column;
    }

    private static string ClassOf(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";
}
