using Retention.Science.Analysis;
using Retention.Science.Quantitation;

namespace Retention.Science.Sequences;

/// <summary>Flags amounts that are read from standards of another channel or unit, such as another wavelength.</summary>
internal static class SignalMatch
{
    public static List<InjectionResult> Apply(List<InjectionResult> injections, List<string> warnings)
    {
        var measured = injections.FindAll(one => one.Result is { Amounts.Count: > 0 });
        // A trace's column may be headed with its sample's name. Names that never repeat and were not asked for are
        // no channels'.
        var names = measured.Select(one => one.Result!.Channel).OfType<string>().ToList();
        var areChannels = names.Distinct().Count() < names.Count || measured.Exists(one => one.Row.Channel is not null);
        var signals = measured.ToDictionary(
            one => one.Injection,
            one => new Signal(areChannels ? one.Result!.Channel : null, one.Result!.Unit)
        );
        if (signals.Values.Distinct().Count() < 2)
            return injections;

        var mixed = new SortedSet<int>();
        AnalyteAmount Checked(int injection, AnalyteAmount amount)
        {
            var others = amount.Standards.Where(standard => signals[standard].DiffersFrom(signals[injection])).ToList();
            if (others.Count == 0)
                return amount;
            mixed.UnionWith([injection, .. others]);
            return amount.Flagged(ResultFlags.OtherSignal);
        }

        var flagged = injections.ConvertAll(one =>
            one.Result is not { } run || one.Row.IsExcluded
                ? one
                : one with
                {
                    Result = run with { Amounts = [.. run.Amounts.Select(amount => Checked(one.Injection, amount))] },
                }
        );
        var kinds = mixed.GroupBy(place => signals[place]).Select(same => $"{same.Key} in injection {same.First()}");
        if (mixed.Count > 0)
            warnings.Add(
                $"Different signals share a calibration, so amounts are in doubt: {string.Join(", ", kinds)}."
            );
        return flagged;
    }

    private sealed record Signal(string? Channel, string? Unit)
    {
        public bool DiffersFrom(Signal other) => Differ(Channel, other.Channel) || Differ(Unit, other.Unit);

        public override string ToString() => Unit is null ? $"{Channel}" : $"{Channel ?? "a signal"} ({Unit})";

        // A file that does not say is given the benefit of the doubt.
        private static bool Differ(string? one, string? other) =>
            one is not null && other is not null && !one.Equals(other, StringComparison.OrdinalIgnoreCase);
    }
}
