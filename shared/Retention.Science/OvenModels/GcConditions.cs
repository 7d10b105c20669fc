using Retention.Science.Identification;
using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>All that decides a compound's time in a GC run: the column, the carrier and the oven.</summary>
public sealed record GcConditions
{
    /// <summary>The stationary phase; null where the method states none.</summary>
    public string? Phase { get; init; }

    /// <summary>The column's length.</summary>
    public required double LengthM { get; init; }

    /// <summary>Its inner diameter.</summary>
    public required double DiameterMm { get; init; }

    /// <summary>The thickness of its film.</summary>
    public required double FilmUm { get; init; }

    /// <summary>The carrier gas.</summary>
    public required Carrier Carrier { get; init; }

    /// <summary>The temperature programme.</summary>
    public required OvenProgramme Oven { get; init; }

    /// <summary>
    /// The volume of gas over that of the film, β. A retention factor is inversely proportional to it.
    /// </summary>
    internal double PhaseRatio => PhaseRatioOf(DiameterMm, FilmUm);

    /// <summary>The conditions that a method states.</summary>
    /// <exception cref="InputException">One is missing, or no instrument could deliver the flow.</exception>
    public static GcConditions Of(Method method)
    {
        RequireGcColumn(method);
        Require.That(
            method.Column.StatedLengthCm is not null,
            "column.lengthM",
            "is missing, and an oven model needs it"
        );
        Require.That(
            method.Carrier is not null,
            "carrier",
            "is missing, and an oven model needs it. Write, for example, carrier: {gas: helium, flowMlMin: "
                + "1.0, outlet: vacuum}"
        );
        Require.That(
            method.Oven is not null,
            "oven",
            "is missing, and an oven model needs it. Write, for example, oven: {startC: 40, holdMin: 2, "
                + "ramps: [{rateKPerMin: 5, toC: 300}]}"
        );
        var conditions = new GcConditions
        {
            Phase = method.Conditions.Phase,
            LengthM = method.Column.LengthM ?? method.Column.LengthCm!.Value / 100,
            DiameterMm = method.Column.DiameterMm!.Value,
            FilmUm = method.Column.FilmUm!.Value,
            Carrier = method.Carrier,
            Oven = method.Oven,
        };
        Require.Between(conditions.LengthM, 0.1, 300, "column.lengthM");
        GasFlow.RequirePossible(conditions);
        return conditions;
    }

    /// <summary>The phase ratio of a method's column.</summary>
    /// <exception cref="InputException">
    /// The method is not one of GC, or a size is missing or in another unit.
    /// </exception>
    public static double PhaseRatioOf(Method method)
    {
        RequireGcColumn(method);
        return PhaseRatioOf(method.Column.DiameterMm!.Value, method.Column.FilmUm!.Value);
    }

    private static void RequireGcColumn(Method method)
    {
        method.Validate();
        Require.That(
            method.Technique is Technique.GcProgrammed or Technique.GcIsothermal,
            "technique",
            $"is {ResultJson.Spell(method.Technique)}, and an oven model holds for GC only"
        );
        var column = method.Column;
        Require.That(column.DiameterMm is not null, "column.diameterMm", "is missing, and an oven model needs it");
        Require.That(column.FilmUm is not null, "column.filmUm", "is missing, and an oven model needs it");
        // Wider than the columns on sale, and narrow enough to catch a size in another unit.
        Require.Between(column.DiameterMm, 0.02, 1, "column.diameterMm");
        Require.Between(column.FilmUm, 0.01, 20, "column.filmUm");
    }

    /// <summary>Whether two phases could be one: DB-5 is db5, and a phase that is not stated could be any.</summary>
    internal static bool CouldBeSamePhase(string? one, string? other) =>
        one is null || other is null || LibraryEntryFilter.Plain(one) == LibraryEntryFilter.Plain(other);

    /// <summary>Whether the two differ in nothing but the oven's programme and the phase's spelling.</summary>
    internal bool HasColumnAndCarrierOf(GcConditions other) => this == other with { Oven = Oven, Phase = Phase };

    private static double PhaseRatioOf(double diameterMm, double filmUm) => 1000 * diameterMm / (4 * filmUm);
}
