using Marten;
using Retention.Contracts.Streams;

namespace Retention.Store.Events;

/// <summary>
/// Makes a commit lose its race unless each stream still has the head that its new entries are chained to. The version
/// alone does not show that: after a failover a stream can be gone, or have as many entries but other ones.
/// </summary>
internal sealed class HeadGuard : SchemaPart
{
    // It asks the states, since those are what a writer that lost reads again. 40001 is a lost race.
    public override string Sql =>
        $"""
            create or replace procedure require_heads(streams text[], heads text[]) language plpgsql as $$
            declare kind text; wanted text; head text;
            begin
                for i in 1..cardinality(streams) loop
                    kind := split_part(streams[i], '/', 1);
                    wanted := substr(streams[i], length(kind) + 2);
                    case kind {string.Concat(
                StreamKind.All.Values.OrderBy(kind => kind.Name, StringComparer.Ordinal).Select(ReadHead)
            )} end case;
                    if head is distinct from heads[i] then
                        raise exception '% has moved on', streams[i] using errcode = '40001';
                    end if;
                end loop;
            end $$
            """;

    /// <param name="firsts">The first new entry of each stream.</param>
    public static void Queue(IDocumentSession session, IEnumerable<Entry> firsts)
    {
        var appended = firsts.Where(entry => entry.Version > 1).ToList();
        if (appended.Count == 0)
            return;
        session.QueueSqlCommand(
            "call require_heads(?, ?)",
            appended.Select(entry => entry.Stream).ToArray(),
            appended.Select(entry => entry.Previous!).ToArray()
        );
    }

    private static string ReadHead(StreamKind kind) =>
        $"when '{kind.Name}' then select coalesce(data ->> 'head', '') into head from mt_doc_{kind.State.Name} where id = wanted;\n";
}
