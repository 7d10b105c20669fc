using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Retention.Platform.Tests.Manual;

public sealed partial class HelpTests
{
    /// <summary>Every verb, with the words that lead to it.</summary>
    internal static IEnumerable<(string Path, Command Verb)> Verbs(
        IEnumerable<Command>? level = null,
        string above = "retention"
    ) =>
        (level ?? Cli.Verbs.All().Subcommands).SelectMany(verb =>
            Verbs(verb.Subcommands, $"{above} {verb.Name}").Prepend(($"{above} {verb.Name}", verb))
        );

    [Fact]
    public void Every_verb_has_an_example_of_itself_that_parses()
    {
        var root = Cli.Verbs.All();

        Assert.All(Verbs(root.Subcommands), entry =>
        {
            var example = Example().Match(entry.Verb.Description ?? "").Groups[1].Value;
            Assert.StartsWith(entry.Path, example);
            Assert.Empty(
                root.Parse([.. CommandLineParser.SplitCommandLine(example.Replace('\'', '"')).Skip(1)]).Errors
            );
        });
    }

    [Fact]
    public async Task The_help_gives_each_verb_one_line_under_its_task()
    {
        var lines = (await Executable.RunAsync("--help")).Output.Split('\n');

        var listed = lines.Where(line => line.StartsWith(' ')).Select(line => line.Trim().Split(' ')[0]);
        Assert.Equal(Cli.Verbs.All().Subcommands.Select(verb => verb.Name), listed);
        Assert.StartsWith("  inspect", lines[Array.IndexOf(lines, "Analyse files, with no server:") + 1]);
    }

    [Fact]
    public void Every_argument_and_option_is_explained() =>
        Assert.Empty(
            from entry in Verbs()
            from part in entry.Verb.Arguments.Concat<Symbol>(entry.Verb.Options)
            where
                part.Description is null
                || (part is Option { HelpName: null } option && option.ValueType != typeof(bool))
            select $"{entry.Path} {part.Name}"
        );

    [Theory]
    [InlineData("retention ana", "analyze")]
    [InlineData("retention analyze a.cdf --first", "--first-carbon")]
    [InlineData("retention analyze a.cdf --technique gc-i", "gc-isothermal")]
    [InlineData("retention analyze a.c", "")]
    public async Task Bash_completes_verbs_options_and_choices_and_leaves_files_to_the_shell(
        string line,
        string expected
    )
    {
        var shell = new ProcessStartInfo(
            "bash",
            [
                "-c",
                """
                source <(retention completion bash)
                COMP_LINE=$0 COMP_POINT=${#0} COMP_WORDS=($0)
                COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _retention; echo "${COMPREPLY[*]}"
                """,
                line,
            ]
        );
        shell.Environment["PATH"] = $"{Path.GetDirectoryName(Executable.Retention)}:{shell.Environment["PATH"]}";

        Assert.Equal(expected, (await Executable.RunAsync(shell)).Output.Trim());
    }

    [Theory]
    [InlineData]
    [InlineData("analyse")]
    [InlineData("submit", "a.cdf")]
    public async Task A_wrong_call_exits_with_2(params string[] arguments) =>
        Assert.Equal(2, (await Executable.RunAsync(arguments)).ExitCode);

    [GeneratedRegex(@"Example: .*?(retention [^)>|\n]*)")]
    private static partial Regex Example();
}
