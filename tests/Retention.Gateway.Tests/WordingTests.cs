using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Pages;
using Retention.Science.Peaks;

namespace Retention.Gateway.Tests;

public sealed class WordingTests
{
    [Fact]
    public void Manual_changes_are_told_as_sentences_and_so_is_taking_them_back()
    {
        PeakEdit[] edits =
        [
            new() { Kind = PeakEditKind.Remove, TimeMin = 4.21 },
            new()
            {
                Kind = PeakEditKind.MoveLimits,
                TimeMin = 5,
                EndMin = 5.2,
            },
            new()
            {
                Kind = PeakEditKind.MoveBaseline,
                StartMin = 6,
                EndMin = 7,
                EndSignal = 12.5,
            },
        ];
        var edited = new Recipe
        {
            Method = new() { Integration = new() { Edits = edits } },
            PeakNames = [new(7.616033618, "myrcene")],
        };
        string[] sentences =
        [
            "Removed the peak at 4.21 min",
            "Made the peak at 5 min end at 5.2 min",
            "Drew the baseline from 6 to 7 min, with ends at the signal and level 12.5",
            "Named the peak at 7.616 min 'myrcene'",
        ];

        Assert.Equal(sentences, Told(new Recipe(), edited));
        Assert.Equal(sentences.Select(sentence => $"Taken back: {sentence}"), Told(edited, new Recipe()));
    }

    [Fact]
    public void Another_file_of_the_same_name_shows() =>
        Assert.Equal(
            ["Blank: blank.csv (SHA-256 aaaaaaaaaaaa…) → blank.csv (SHA-256 bbbbbbbbbbbb…)"],
            Told(
                new Recipe { Blank = new("blank.csv", new string('a', 64), 9) },
                new Recipe { Blank = new("blank.csv", new string('b', 64), 9) }
            )
        );

    [Theory]
    [InlineData("true")]
    [InlineData("name withheld")]
    [InlineData("lotNo 1.234567")]
    public void A_label_stays_as_it_was_typed(string sample) =>
        Assert.Equal([$"Sample: (none) → {sample}"], Told(new RunLabels(), new RunLabels(sample)));

    [Theory]
    [InlineData("Give --first-carbon N or --anchor C@MIN.", "Give the first carbon number or an anchor.")]
    [InlineData("It is gc-isothermal, not lc-gradient.", "It is isothermal GC, not gradient LC.")]
    [InlineData(
        "gc-programmed.csv and oil--phase 2.csv are empty.",
        "gc-programmed.csv and oil--phase 2.csv are empty."
    )]
    public void A_message_loses_the_command_lines_terms_but_keeps_a_files_name(string message, string shown) =>
        Assert.Equal(shown, DisplayLabels.Message(message));

    [Fact]
    public void A_batch_labels_its_settings_but_not_its_files() =>
        Assert.Equal(
            "Integration › Least area: 5; the blank column.cdf",
            DisplayLabels.Change("integration.leastArea 5; the blank column.cdf")
        );

    private static IEnumerable<string> Told(object before, object after) =>
        Difference.Between(before, after).Select(change => change.ToString());
}
