using System.CommandLine;
using System.CommandLine.Invocation;

namespace Retention.Cli.Terminal;

/// <summary>Verbs that serve one task.</summary>
internal sealed record VerbGroup(string Heading, params (string Name, Func<Command> Make)[] Verbs);

/// <summary>The help of <c>retention</c> itself: a line for each verb, under its task. A verb has the usual help.</summary>
internal sealed class GroupedHelp(VerbGroup[] groups, SynchronousCommandLineAction usualHelp)
    : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not RootCommand root)
            return usualHelp.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        var width = root.Subcommands.Max(verb => verb.Name.Length);
        output.WriteLine($"{root.Description}\n\nUsage: retention VERB [options]");
        foreach (var group in groups)
        {
            output.WriteLine($"\n{group.Heading}:");
            foreach (var (name, _) in group.Verbs)
            {
                var description = root.Subcommands.Single(verb => verb.Name == name).Description!;
                output.WriteLine($"  {name.PadRight(width)}  {FirstSentence(description)}");
            }
        }
        output.WriteLine(
            "\n'retention VERB --help' gives a verb's options and an example. '--version' gives the version."
        );
        return Exit.Success;
    }

    private static string FirstSentence(string description) => description.Replace(". ", ".\n").Split('\n')[0];
}
