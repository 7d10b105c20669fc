using Retention.Contracts.Audit;
using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Audit;

/// <summary>Read models that no longer follow from their events.</summary>
[Collection(OwnedServer.Collection)]
public sealed class ReadModelTamperTests(OwnedServer owned) : TamperTestBase(owned)
{
    [Theory]
    [InlineData(
        "update mt_doc_run set data = jsonb_set(data, '{labels,sample}', '\"oil 3\"')",
        "labels.sample is 'oil 3' and should be 'oil 2'"
    )]
    [InlineData("update mt_doc_run set data = data #- '{labels,sample}'", "labels.sample is nothing")]
    [InlineData("update mt_doc_run set data = data || '{\"methodId\": \"other\"}'", "methodId is 'other'")]
    [InlineData("update mt_doc_run set site = 'elsewhere'", "the column site")]
    [InlineData("delete from mt_doc_run", "hidden from users")]
    public async Task An_altered_read_model_shows(string edit, string cause)
    {
        await Copy.TamperAsync($"{edit} where id = @0", Kept.Unsigned);

        (await Copy.VerifyAsync()).Shows(AuditCheck.ReadModel, Unsigned, cause);
    }

    [Theory]
    [InlineData("delete from ladders")]
    [InlineData("update ladders set acquired = acquired + interval '1 day'")]
    [InlineData("update ladders set version = version || '{\"revision\": 7}'")]
    public async Task An_altered_table_of_ladders_shows(string edit)
    {
        var instrument = Names.IdOf(Records.Instrument);
        await Copy.TamperAsync($"{edit} where instrument = @0", instrument);

        (await Copy.VerifyAsync()).Shows(AuditCheck.ReadModel, $"instrument/{instrument}", "The ladders");
    }

    [Fact]
    public async Task Read_models_of_every_kind_are_checked_and_an_invented_one_shows()
    {
        var shown = 0L;
        foreach (var kind in StreamKind.All.Values)
            shown += await OwnerSql.ScalarAsync<long>(
                Copy.Database,
                $"with one as (update mt_doc_{kind.State.Name} set data = data || '{{\"head\": "
                    + $"\"\"}}' where id = (select min(id) from mt_doc_{kind.State.Name}) returning 1) select "
                    + "count(*) from one"
            );
        await Copy.TamperAsync(
            "insert into mt_doc_laboratory (id, data) values ('invented', '{\"id\": \"invented\"}')"
        );

        var outcome = await Copy.VerifyAsync();

        Assert.InRange(shown, 8, StreamKind.All.Count);
        Assert.Equal(shown + 1, outcome.FindingCount);
        Assert.Equal(
            new Finding(AuditCheck.ReadModel, "site/invented", "It is shown to users, but has no events."),
            outcome.Findings[^1]
        );
    }
}
