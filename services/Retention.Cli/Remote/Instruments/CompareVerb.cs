using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science;
using Retention.Science.Instruments;

namespace Retention.Cli.Remote.Instruments;

internal sealed class CompareVerb : ApiVerb
{
    private readonly Option<string> sample = new("--sample")
    {
        Description = "The sample's name; * stands for any text.",
        HelpName = "NAME",
    };
    private readonly Option<string> compound = new("--compound")
    {
        Description = "One compound. Default: all that are named in the sample.",
        HelpName = "NAME",
    };
    private readonly Option<string> method = new("--with-method")
    {
        Description = "Only runs processed with this saved method.",
        HelpName = "NAME",
    };
    private readonly Moment from = new("--from", "Only runs acquired at or after this.");
    private readonly Moment to = new("--to", "Only runs acquired before this.");
    private readonly Option<int?> runs = new("--runs")
    {
        Description = "How many of each instrument's latest runs. Default: 10.",
        HelpName = "N",
    };

    public CompareVerb()
        : base(
            "compare",
            "Compare instruments across sites: bias, repeatability and reproducibility, for the index beside the time.",
            "retention compare --sample 'check*'"
        )
    {
        this.AddAll(sample, compound, method, from, to, runs);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        if (call.GetValue(sample) is null && call.GetValue(compound) is null)
            throw new WrongCallException("Give --sample, --compound or both.");
        var path = ApiClient.Query(
            "comparison",
            ("sample", call.GetValue(sample)),
            ("compound", call.GetValue(compound)),
            ("method", call.GetValue(method)),
            ("from", call.GetValue(from)),
            ("to", call.GetValue(to)),
            ("runs", call.GetValue(runs))
        );
        return Show(call, await api.GetAsync<Comparison>(path, cancellationToken), comparison =>
        {
            foreach (var one in comparison.Compounds)
                Write(one, comparison.Instruments);
            Print.Line(
                "Bias is from the mean of all runs. r and R: two results differ by less in 95% of cases, "
                    + "on one instrument and on any two."
            );
            foreach (var warning in comparison.Warnings)
                Print.Warning(warning);
        });
    }

    private static void Write(CompoundComparison compound, IReadOnlyList<ComparedInstrument> instruments)
    {
        PrecisionCell? Index(PrecisionCell time) =>
            compound.Index?.Cells.FirstOrDefault(cell => cell.Instrument == time.Instrument);
        Print.Line($"{compound.Compound}\n");
        Print.Table(
            compound.TimeMin.Cells,
            new("Instrument", cell => cell.Instrument),
            new("Site", cell => instruments.First(one => one.Name == cell.Instrument).Site),
            new("Runs", cell => cell.Runs, "0"),
            new("Index", cell => Index(cell)?.Mean, "0.00"),
            new("SD", cell => Index(cell)?.StandardDeviation, "0.00"),
            new("Bias", cell => Index(cell)?.Bias, "+0.00;-0.00"),
            new("Time (min)", cell => cell.Mean, "0.000"),
            new("SD (min)", cell => cell.StandardDeviation, "0.000"),
            new("Bias (min)", cell => cell.Bias, "+0.000;-0.000"),
            new("Mandel's tests", cell =>
                (Index(cell) ?? cell).Consistency is not Consistency.Consistent and var verdict
                    ? ResultJson.Spell(verdict)
                    : null
            )
        );
        Print.Line();
        Print.Table(
            [
                .. new (string Name, Precision? Of)[]
                {
                    ("Index", compound.Index),
                    ("Time (min)", compound.TimeMin),
                }.Where(row => row.Of is not null),
            ],
            new("Quantity", row => row.Name),
            new("Mean", row => row.Of!.Mean, "0.000"),
            new("Repeatability SD", row => row.Of!.RepeatabilitySd, "0.000"),
            new("r", row => row.Of!.RepeatabilityLimit, "0.000"),
            new("Reproducibility SD", row => row.Of!.ReproducibilitySd, "0.000"),
            new("R", row => row.Of!.ReproducibilityLimit, "0.000"),
            new("Reproducibility SD (%)", row => row.Of!.ReproducibilityPercent, "0.00")
        );
        Print.Line();
    }
}
