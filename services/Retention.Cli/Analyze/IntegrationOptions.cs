using System.CommandLine;
using System.CommandLine.Parsing;
using Retention.Cli.Terminal;
using Retention.Science.Peaks;

namespace Retention.Cli.Analyze;

/// <summary>The flags that set the integrator. A flag overrides the method only when it is given.</summary>
internal sealed class IntegrationOptions
{
    private readonly Option<bool> deconvolve = new("--deconvolve")
    {
        Description = "Fit shapes to fused peaks and shoulders, in place of dropping perpendiculars.",
    };

    private readonly Option<bool> negativePeaks = new("--negative-peaks") { Description = "Peaks point down, as in indirect detection." };

    private readonly Option<double?> leastHeight = Threshold("--least-height", "Leave out lower peaks (in the signal's unit).");

    private readonly Option<double?> leastArea = Threshold("--least-area", "Leave out smaller peaks (in the signal's unit times seconds).");

    private readonly Option<double?> leastSignalToNoise = Threshold("--least-signal-to-noise", "Leave out fainter peaks.");

    private readonly Option<TimeWindow[]> ignore = new("--ignore")
    {
        Description = "Leave out the peaks between two times in minutes, such as 0-2.5. May be repeated.",
        HelpName = "FROM-TO",
        CustomParser = ParseWindows,
    };

    public void AddTo(Command command) => command.AddAll(deconvolve, negativePeaks, leastHeight, leastArea, leastSignalToNoise, ignore);

    public IntegrationSettings Apply(ParseResult call, IntegrationSettings settings) => settings with
    {
        Deconvolve = Given(call, deconvolve) ? call.GetValue(deconvolve) : settings.Deconvolve,
        NegativePeaks = Given(call, negativePeaks) ? call.GetValue(negativePeaks) : settings.NegativePeaks,
        LeastHeight = call.GetValue(leastHeight) ?? settings.LeastHeight,
        LeastArea = call.GetValue(leastArea) ?? settings.LeastArea,
        LeastSignalToNoise = call.GetValue(leastSignalToNoise) ?? settings.LeastSignalToNoise,
        Ignore = Given(call, ignore) ? call.GetRequiredValue(ignore) : settings.Ignore,
    };

    private static bool Given(ParseResult call, Option option) => call.GetResult(option) is { Implicit: false };

    private static Option<double?> Threshold(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = argument =>
        {
            var value = Number.Parse(argument.Tokens[0].Value);
            if (value is not >= 0)
                argument.AddError($"{name} takes a number of 0 or more, not '{argument.Tokens[0].Value}'.");
            return value;
        },
    };

    private static TimeWindow[] ParseWindows(ArgumentResult argument)
    {
        var windows = new List<TimeWindow>();
        foreach (var token in argument.Tokens)
        {
            if (token.Value.Split('-') is [var first, var last] && Number.Parse(first) is { } from && Number.Parse(last) is { } to && from < to)
                windows.Add(new TimeWindow(from, to));
            else
                argument.AddError($"--ignore takes two rising times in minutes, such as 0-2.5, not '{token.Value}'.");
        }
        return [.. windows];
    }
}
