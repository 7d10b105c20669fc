using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats.Studies;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Cli.Local.Studies;

/// <summary>The options that say what a study's observations do not.</summary>
internal sealed class StudyFlags
{
    private readonly Option<string[]> constants = new("--set")
    {
        Description =
            "A value for every point that lacks its own, such as concentration_mM=50 or film_um=0.25. May be repeated.",
        HelpName = "HEADING=NUMBER",
    };

    private readonly Choice<SdsMedium> medium = new(
        "--sds-in",
        "The solution whose built-in cmc of SDS is used. Default: tris-borate."
    );
    private readonly Option<string> reference = new("--reference")
    {
        Description = "In selectivity, compare with this phase only.",
        HelpName = "PHASE",
    };

    private readonly ReadAsOption readAs = new();

    public StudyFlags(Command verb, bool withReference = true)
    {
        verb.Add(readAs);
        verb.Add(constants);
        verb.Add(medium);
        if (withReference)
            verb.Add(reference);
    }

    /// <summary>The argument that names a kind of study.</summary>
    public static Argument<string> Kind(IReadOnlyList<StudyKind> kinds)
    {
        var kind = new Argument<string>("KIND")
        {
            Description = string.Join('\n', kinds.Select(kind => $"{kind.Name}: {kind.Columns}")),
            HelpName = "KIND",
        };
        kind.CompletionSources.Add([.. kinds.Select(known => known.Name)]);
        return kind;
    }

    public static StudyKind KindOf(string name) => AsCall(() => StudyKind.Named(name));

    /// <param name="reads">The quantities that matter here. Setting another would silently do nothing.</param>
    /// <param name="basis">Options that hold where the call gives none.</param>
    public StudyOptions Read(ParseResult call, IReadOnlyList<Quantity> reads, StudyOptions? basis = null)
    {
        basis ??= new();
        var values = new Dictionary<string, double>();
        foreach (var assignment in call.GetValue(constants) ?? [])
        {
            var (name, value) = AsCall(() => StudyTable.Constant(assignment));
            if (reads.All(quantity => quantity.Name != name))
                throw new WrongCallException(
                    $"--set {assignment}: only {string.Join(", ", reads.Select(quantity => quantity.Name))} "
                        + "are used here."
                );
            if (!values.TryAdd(name, value))
                throw new WrongCallException($"--set gives {name} twice.");
        }
        return new()
        {
            Constants = values.Count > 0 ? values : basis.Constants,
            SdsMedium = call.GetValue(medium) ?? basis.SdsMedium,
            Reference = call.GetValue(reference) ?? basis.Reference,
            ReadAs = readAs.Read(call) is [_, ..] meanings ? meanings : basis.ReadAs,
        };
    }

    private static T AsCall<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal)
        {
            throw new WrongCallException($"{refusal.Cause}.");
        }
    }
}
