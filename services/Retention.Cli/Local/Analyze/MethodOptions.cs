using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Local.Analyze;

/// <summary>The options that say how runs are processed, for every verb that processes them.</summary>
/// <param name="forServer">Whether the help should say that what a server keeps may stand for a file.</param>
internal sealed class MethodOptions(bool forServer = false)
{
    private const string Saved = "FILE|NAME[@VERSION]";

    private readonly Option<string> method = new("--method")
    {
        Description = "Every setting, as a file that 'retention method new' starts. A flag overrides it.",
        HelpName = forServer ? Saved : "FILE",
    };

    private readonly Option<string> ladder = new("--ladder")
    {
        Description = "The homologues' run or table. Without it, a run that holds them is its own ladder.",
        HelpName = forServer ? "FILE|RUN" : "FILE",
    };

    private readonly Option<string[]> libraries = new("--library")
    {
        Description =
            "Name peaks from indices, mobilities or spectra (CSV, xlsx, MSP or MSL), or from an oven model. "
            + "May be repeated.",
        HelpName = forServer ? Saved : "FILE",
    };

    private readonly Option<string> blank = new("--blank")
    {
        Description = "A blank run, to subtract from each trace.",
        HelpName = "FILE",
    };
    private readonly Flag[] flags =
    [
        .. MethodFlags.General(),
        .. MethodFlags.Indexing(),
        .. MethodFlags.Electrophoresis(),
        .. MethodFlags.Integration(),
    ];

    public void AddTo(Command command)
    {
        command.AddAll(method, ladder, libraries, blank);
        foreach (var flag in flags)
            command.Add(flag.Option);
    }

    /// <summary>What follows <c>--method</c>, as typed.</summary>
    public string? MethodName(ParseResult call) => call.GetValue(method);

    /// <summary>What follows <c>--ladder</c>, with wildcards expanded.</summary>
    public string? LadderName(ParseResult call) => Wildcards.ExpandOne(call.GetValue(ladder));

    /// <summary>What follows <c>--blank</c>, with wildcards expanded.</summary>
    public string? BlankName(ParseResult call) => Wildcards.ExpandOne(call.GetValue(blank));

    /// <summary>What follows each <c>--library</c>, with wildcards expanded.</summary>
    public IReadOnlyList<string> LibraryNames(ParseResult call) => Wildcards.Expand(call.GetValue(libraries) ?? []);

    /// <summary>
    /// The method in the file that <c>--method</c> names, or else the defaults, with the flags on top.
    /// </summary>
    public Method Read(ParseResult call) =>
        Apply(
            call,
            MethodName(call) is { } path ? MethodFile.Read(SourceFile.Open(path), Print.Warning) : new Method()
        );

    /// <summary>A method from anywhere, with the flags on top.</summary>
    /// <exception cref="WrongCallException">A flag's value is impossible.</exception>
    public Method Apply(ParseResult call, Method basis)
    {
        var result = Overlay(call, basis);
        try
        {
            result.Validate();
            return result;
        }
        catch (InputException refusal)
        {
            var atFault = Array.Find(flags, flag =>
                flag.IsGiven(call) && refusal.Place?.StartsWith(flag.Key, StringComparison.Ordinal) == true
            );
            throw new WrongCallException($"{atFault?.Option.Name ?? refusal.Place}: {refusal.Cause}.");
        }
    }

    /// <summary>As <see cref="Apply"/>, without asking whether the result is possible.</summary>
    public Method Overlay(ParseResult call, Method basis)
    {
        var given = Array.FindAll(flags, flag => flag.IsGiven(call));
        var result = basis;
        // A numbering on the command line replaces the method's, whichever way that is stated.
        if (Array.Exists(given, flag => flag.Key is "indexing.firstCarbon" or "indexing.anchor"))
            result = result with { Indexing = result.Indexing with { FirstCarbon = null, Anchor = null } };
        foreach (var flag in given)
            result = flag.Apply(call, result);
        return result;
    }
}
