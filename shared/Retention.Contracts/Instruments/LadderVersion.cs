using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Contracts.Instruments;

/// <summary>What a sample must share with a ladder, on one instrument, for the ladder to serve it.</summary>
/// <param name="Method">The id of the catalogued method, in any of its versions.</param>
public sealed record Setup(Technique Technique, string Channel, string? Method, Conditions Conditions)
{
    /// <summary>The carrier gas, where the method states it.</summary>
    public Carrier? Carrier { get; init; }

    /// <summary>
    /// The oven's programme, where the method states it. A ladder from before a change of programme serves no sample
    /// after it.
    /// </summary>
    public OvenProgramme? Oven { get; init; }

    public static Setup Of(Recipe recipe, string channel) =>
        new(
            recipe.Method.Technique,
            // An ion's trace comes from the scans of the first channel, and so takes that channel's ladder.
            channel.StartsWith("m/z ", StringComparison.Ordinal)
                ? "0"
                : channel,
            recipe.BasedOn is { } method ? Names.IdOf(method.Name) : null,
            recipe.Method.Conditions
        )
        {
            Carrier = recipe.Method.Carrier,
            Oven = recipe.Method.Oven,
        };

    /// <summary>In words, such as "terpenes, gc-programmed, DB-5, 60 °C". Control charts are grouped by this.</summary>
    public string Describe() =>
        string.Join(
            ", ",
            new[]
            {
                Method is null ? null : Uri.UnescapeDataString(Method.Replace('~', '%')),
                ResultJson.Spell(Technique),
                Channel == "0" ? null : $"channel {Channel}",
                Conditions.Column,
                Conditions.Phase,
                Conditions.Programme,
                With(Conditions.TemperatureC, "°C"),
                With(Conditions.HeatingRateKPerMin, "K/min"),
                Oven?.ToString() == Conditions.Programme ? null : Oven?.ToString(),
                Carrier is null ? null : ResultJson.Spell(Carrier.Gas),
                With(Carrier?.FlowMlMin, "ml/min"),
                With(Carrier?.InletKPa, "kPa"),
                With(Conditions.SurfactantMM, "mM"),
                With(Conditions.VoltageKV, "kV"),
            }.OfType<string>()
        );

    private static string? With(double? value, string unit) => value is null ? null : $"{value} {unit}";
}

/// <summary>One immutable version of a ladder: a revision of the run that holds it.</summary>
/// <param name="Ladder">The hash of the stored ladder.</param>
public sealed record LadderVersion(
    string RunId,
    int Revision,
    string File,
    string Ladder,
    Setup Setup,
    DateTimeOffset AcquiredAt
)
{
    /// <summary>Its run's <see cref="RunLabels.TimeZone"/>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Its run's <see cref="RunLabels.TimeDoubt"/>.</summary>
    public string? TimeDoubt { get; init; }
}
