using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Contracts.Batches;

/// <summary>What a batch changes in each run's own recipe. What it does not mention stays.</summary>
public sealed record RecipeChange
{
    /// <summary>A whole method in place of the run's, whose manual changes are carried over.</summary>
    public Method? Method { get; init; }

    /// <summary>The catalogued method that <see cref="Method"/> is.</summary>
    public Citation? BasedOn { get; init; }

    public IReadOnlyList<SettingChange> Settings { get; init; } = [];

    public IReadOnlyList<Citation>? Libraries { get; init; }

    /// <summary>The ladder for all runs that are not ladders themselves.</summary>
    public string? LadderRun { get; init; }

    public StoredFile? Blank { get; init; }

    public RunRole? Role { get; init; }

    /// <summary>Integrate the raw trace again even where nothing that decides the integration has changed.</summary>
    public bool Reintegrate { get; init; }

    /// <summary>Whether a run's trace is integrated again although no setting of integration changes.</summary>
    /// <remarks>A change of nothing asks for this release's algorithms.</remarks>
    public bool Reintegrates(Run run) =>
        Reintegrate || (run.HasOlderIntegration() && StoredJson.Same(this, new RecipeChange()));

    /// <summary>The run's next recipe.</summary>
    /// <exception cref="Science.InputException">
    /// A setting is unknown, or impossible beside the run's others.
    /// </exception>
    public Recipe ApplyTo(Run run)
    {
        var old = run.Recipe;
        var role = run.Id == LadderRun ? RunRole.Ladder : Role ?? old.Role;
        var staysLadder = role == RunRole.Ladder || (role is null && run.IsLadder);
        var method = SettingChange.Apply(Settings, Method is { } whole ? Replace(old.Method, whole, role) : old.Method);
        // A numbering that comes with a named ladder describes that ladder and no other.
        if (
            staysLadder
            && ((LadderRun ?? run.Id) != run.Id || (Method is not null && !method.Indexing.DescribesLadder()))
        )
            method = method with { Indexing = WithNumbering(method.Indexing, old.Method.Indexing) };
        if (role == RunRole.Ladder)
            method = method with { Indexing = method.Indexing with { Spiked = false } };
        method.Validate();

        var recipe = old with
        {
            Method = method,
            BasedOn = Method is null ? old.BasedOn : BasedOn,
            Libraries = Libraries ?? old.Libraries,
            LadderRun = staysLadder ? null : LadderRun ?? old.LadderRun,
            Blank = Blank ?? old.Blank,
            Role = role,
        };
        // A numbering that is meant for the ladders must not turn their samples into ladders.
        return !staysLadder && recipe.IsLadder(run.ListsLadder) && run.Latest?.Outcome.Calibration is not null
            ? recipe with
            {
                Role = RunRole.Sample,
            }
            : recipe;
    }

    /// <summary>The change in words.</summary>
    public string Describe()
    {
        var methodName = BasedOn is null ? "a method from a file" : $"the method {BasedOn}";
        string?[] parts =
        [
            Method is null ? null : methodName,
            .. Settings.Select(setting => setting.ToString()),
            Libraries is [] ? "no library" : null,
            .. (Libraries ?? []).Select(library => $"the library {library}"),
            LadderRun is null ? null : $"the ladder {LadderRun}",
            Blank is null ? null : $"the blank {Blank.Name}",
            Role is null ? null : $"the role of {Science.ResultJson.Spell(Role.Value)}",
            Reintegrate ? "a fresh integration" : null,
        ];
        return string.Join("; ", parts.OfType<string>().DefaultIfEmpty("unchanged settings"));
    }

    private static Method Replace(Method old, Method whole, RunRole? role)
    {
        var method = role == RunRole.Ladder ? whole.ForLadder() : whole;
        return ReadingSettings.CarryOver(old, method) with
        {
            // The channel decides which run it is.
            Channel = old.Channel,
            Integration = method.Integration with
            {
                Edits = [.. method.Integration.Edits.Except(old.Integration.Edits), .. old.Integration.Edits],
            },
        };
    }

    private static Indexing WithNumbering(Indexing indexing, Indexing own) =>
        indexing with
        {
            FirstCarbon = own.FirstCarbon,
            Anchor = own.Anchor,
            LastCarbon = own.LastCarbon,
            CarbonStep = own.CarbonStep,
            Members = own.Members,
        };
}
