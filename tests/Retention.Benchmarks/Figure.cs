using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Retention.Benchmarks;

/// <summary>A column of the summary for what a benchmark measured itself.</summary>
internal sealed class Figure(string name, Func<Summary, BenchmarkCase, double?> value) : IColumn
{
    public string Id => name;

    public string ColumnName => name;

    public string Legend => name;

    public bool AlwaysShow => true;

    public bool IsNumeric => true;

    public int PriorityInCategory => 0;

    public ColumnCategory Category => ColumnCategory.Custom;

    public UnitType UnitType => UnitType.Dimensionless;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) => $"{value(summary, benchmarkCase):F1}";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) =>
        GetValue(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;
}
