using System.Text.RegularExpressions;

namespace Retention.Platform.Tests.Manual;

public sealed partial class DocumentationTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Checkout.Root, "README.md"),
        .. Directory
            .GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>
    /// Each page's commands run in one shell, in a copy of the examples, against one server with the demo.
    /// </summary>
    [Fact]
    public async Task Every_command_that_a_page_shows_at_a_prompt_succeeds_and_prints_what_the_page_quotes()
    {
        await using var server = await new RunningServer { Arguments = ["--demo"] }.StartAsync();
        var examples = Path.Combine(Checkout.Root, "examples");
        var wrong = new List<string>();
        var count = 0;
        foreach (var page in Pages)
        {
            List<string> commands =
            [
                .. ConsoleBlock()
                    .Matches(File.ReadAllText(page))
                    .SelectMany(block => Prompt().Matches(block.Value))
                    .Select(line => line.Groups[1].Value),
            ];
            using var folder = new TempFolder();
            var shell = server.Command([
                "-euxo",
                "pipefail",
                "-c",
                string.Join('\n', commands.Prepend("cp -r \"$0\" .")),
                examples,
            ]);
            shell.FileName = "bash";
            shell.WorkingDirectory = folder.Root;
            shell.Environment["PATH"] = $"{Path.GetDirectoryName(Executable.Retention)}:{shell.Environment["PATH"]}";
            var outcome = await Executable.RunAsync(shell);
            if (outcome.ExitCode != 0)
                wrong.Add($"{Path.GetFileName(page)}:\n{outcome.Error}");
            else
                wrong.AddRange(Misquoted(page, $"{outcome.Output}\n{outcome.Error}".Split('\n')));
            count += commands.Count;
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.True(count > 0, "No command was found.");
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_README_lists_every_page()
    {
        var links = (
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            select (
                Page: page,
                Target: Path.GetFullPath(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))
            )
        ).ToList();

        Assert.All(links, link => Assert.True(Path.Exists(link.Target), $"{link.Page} links to {link.Target}."));
        Assert.Empty(Pages.Skip(1).Except(links.Where(link => link.Page == Pages[0]).Select(link => link.Target)));
    }

    [Fact]
    public void Every_link_to_a_section_finds_its_heading() =>
        Assert.Empty(
            from page in Pages
            from link in SectionLink().Matches(File.ReadAllText(page))
            let file = link.Groups["file"].Value
            let target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file)
            where !Anchors(target).Contains(link.Groups["anchor"].Value)
            select $"{Path.GetRelativePath(Checkout.Root, page)}: {link.Value}"
        );

    // A quotation may leave out rows and columns. A refusal is quoted with no command.
    private static IEnumerable<string> Misquoted(string page, string[] printed) =>
        from block in TextBlock().Matches(File.ReadAllText(page))
        from quoted in block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        where quoted != "..." && !quoted.StartsWith("error:", StringComparison.Ordinal)
        let words = quoted.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Regex.Escape)
        let pattern = new Regex($"(^| ){string.Join(" (.* )?", words)}( |$)")
        where !printed.Any(pattern.IsMatch)
        select $"{Path.GetFileName(page)} quotes what its commands do not print: {quoted}";

    // As GitHub derives them from headings.
    private static IEnumerable<string> Anchors(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select Punctuation().Replace(line.TrimStart('#', ' '), "").Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"\]\((?<file>[^)#:]*)#(?<anchor>[^)]+)\)")]
    private static partial Regex SectionLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("^```console\n.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ConsoleBlock();

    [GeneratedRegex("^```text\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex TextBlock();

    [GeneratedRegex(@"^\$ ((?:.*\\\n)*.*)", RegexOptions.Multiline)]
    private static partial Regex Prompt();

    [GeneratedRegex(@"\]\(([^)#:]+)(?:#[^)]*)?\)")]
    private static partial Regex Link();
}
