using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Science.Methods;
using Retention.Science.Signals;

namespace Retention.Platform.Tests.Rules;

public sealed class ReadingSettingsTests
{
    private static readonly Method Own = new() { TimeUnit = TimeUnit.S, ReadAs = Meanings("When=time", "Resp=area") };
    private static readonly Run Stored = Given.Received(recipe: new() { Method = Own }).Integrated().Indexed();

    [Fact]
    public void A_batch_keeps_the_unit_and_the_meanings_that_its_method_does_not_state()
    {
        var change = new RecipeChange { Method = new() { ReadAs = Meanings("RESP=height") } };

        var method = change.ApplyTo(Stored).Method;

        Assert.Equal(TimeUnit.S, method.TimeUnit);
        Assert.Equal(Meanings("When=time", "RESP=height"), method.ReadAs);
    }

    [Fact]
    public void A_sequence_keeps_them_too()
    {
        var method = Join(new() { Integration = new() { LeastArea = 5 } })!.Recipe.Method;

        Assert.Equal(5, method.Integration.LeastArea);
        Assert.Equal(TimeUnit.S, method.TimeUnit);
        Assert.Equal(Own.ReadAs, method.ReadAs);
        Assert.Equal(TimeUnit.Min, Join(new() { TimeUnit = TimeUnit.Min })!.Recipe.Method.TimeUnit);
    }

    [Fact]
    public void They_alone_are_no_reason_to_process_a_run_again() =>
        Assert.Null(Join(new() { ReadAs = Meanings("When=time") }));

    private static RevisionRequested? Join(Method method) =>
        SequenceRules.ApplyPlan(null, new([new(new() { File = "sample.csv" }, Stored.Id)], method, null), [], Stored);

    private static ColumnMeaning[] Meanings(params string[] texts) =>
        [.. texts.Select(text => ColumnMeaning.Parse(text)!)];
}
