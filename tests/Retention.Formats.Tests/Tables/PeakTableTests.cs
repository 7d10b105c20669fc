using Retention.Formats.Methods;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Tests.Tables;

public class PeakTableTests
{
    private static readonly (string?, double, double?)[] Expected =
    [
        ("thymol", 2.125, 12_600),
        ("eugenol", 4.5, 1_200),
    ];

    [Theory]
    [InlineData("name, rt, area\nthymol, 2.125, 12600\neugenol, 4.500, 1200")]
    [InlineData("Name,RT,Area\nthymol,2.125,\"12,600\"\neugenol,4.500,\"1,200\"")]
    [InlineData("Name;RT;Area\nthymol;2,125;12.600\neugenol;4,500;1.200")]
    [InlineData("Name,RT,Rel. Area,Area (%),Area\nthymol,2.125,100,91.3,12600\neugenol,4.5,9.5,8.7,1200")]
    [InlineData("Name,RT,Area [min·pA]\nthymol,2.125,210\neugenol,4.5,20")]
    [InlineData("Name,RT,Area mAU*min\nthymol,2.125,210\neugenol,4.5,20")]
    [InlineData("Identity,Expected RT,Measured RT,Component Area\nthymol,2,2.125,12600\neugenol,4,4.5,1200")]
    [InlineData("Composé;Temps de rétention (min);Aire\nthymol;2,125;12600\neugenol;4,5;1200")]
    [InlineData("Name,RT,Area,N,C\nthymol,2.125,12600,8100,5\neugenol,4.5,1200,9900,10")]
    [InlineData("Name,RT,Area\nthymol,02:07.5,12600\neugenol,0:04:30,1200")]
    [InlineData("Name,RT,Area\nthymol,127.5 s,12600\neugenol,270 s,1200")]
    [InlineData("Time unit: seconds\nName,RT,Area\nthymol,127.5,12600\neugenol,270,1200")]
    [InlineData("Name,RT,Area\n,min,pA*s\nFID,FID,FID\nthymol,2.125,12600\neugenol,4.5,1200")]
    [InlineData("Name,RT,Area\nPhenols\nthymol,2.125,12600\ncarvacrol,n.a.,n.a.\neugenol,4.5,1200\nAll phenols,,13800")]
    [InlineData("Name,RT,Area,Type\nthymol,2.125,12600,BB\ncarvacrol,3,,Missing\neugenol,4.5,1200,BB")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600,,check\neugenol,4.5,1200")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600\nName,RT,Area\neugenol,4.5,1200")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600\neugenol,4.5,1200\nGrand Total,6.625,13800")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600\neugenol,4.5,1200\nTotal phenols,6.625,13800")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600\nTotal thymols,0,12600\neugenol,4.5,1200")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600\neugenol,4.5,1200\n,0.000,13800")]
    [InlineData("Name,RT,Area\nthymol,2.125,12600\neugenol,4.5,1200\nMean,3.3,6900\nSD,1.7,8061\n%RSD,51,117")]
    public void A_table_gives_the_same_peaks_however_it_was_saved(string text)
    {
        var recording = Made.Read(text);

        Assert.Equal(Expected, recording.PeakTable!.Select(peak => (peak.Name, peak.TimeMin, peak.Area)));
        Assert.All(recording.PeakTable!, peak => Assert.Null(peak.Carbon));
        Assert.Empty(recording.Warnings);
        Assert.Empty(recording.Parts);
    }

    [Fact]
    public void Compounds_whose_names_look_like_totals_are_peaks() =>
        Assert.Equal(
            ["SD", "Sumatriptan", "Total xylenes"],
            Made.Read("Name,RT,Area\nSD,1,5\nSumatriptan,2.5,7\nTotal xylenes,3,9").PeakTable!.Select(peak => peak.Name)
        );

    [Fact]
    public void A_last_name_is_not_cut_at_its_comma() =>
        Assert.Contains(
            "quotation marks",
            Assert
                .Throws<InputException>(() => Made.Read("RT,Area,Name\n2.1,22,1,8-cineole\n2.4,41,2,3-butanediol"))
                .Message
        );

    [Fact]
    public void Samples_that_are_pooled_are_warned_of() =>
        Assert.Contains(
            "'a' is listed 2 times",
            Assert.Single(Made.Read("Lot,Name,RT,Area\nA,a,1.60,5\nB,a,1.61,6\nA,b,2.60,7\nB,b,2.61,8").Warnings)
        );

    [Theory]
    [InlineData("RT (mm:ss)", 1.6, 0)]
    [InlineData("RT (h:mm)", 96, 0)]
    [InlineData("RT", 96, 1)]
    public void Minutes_that_a_spreadsheet_may_have_taken_for_hours_follow_the_heading(
        string heading,
        double minutes,
        int warnings
    )
    {
        var recording = Made.Read($"Name,{heading},Area\na,1:36:00,5\nb,2:06:00,7");

        Assert.Equal(minutes, recording.PeakTable![0].TimeMin, 1e-12);
        Assert.Equal(warnings, recording.Warnings.Count);
    }

    [Theory]
    [InlineData("carbon, time\n9, 1.300\n10, 2.188\n12, 3.892")]
    [InlineData("C#,RT\n9,1.3\n10,2.188\n12,3.892")]
    [InlineData("Carbon,Index,RT\n9,1,1.3 min\n10,2,2.188 min\n12,3,3.892 min")]
    [InlineData("N°,Cn,RT\n1,C9,1.3\n2,n-C10,2.188\n3,C12,3.892")]
    public void Carbon_numbers_are_told_from_the_numbers_of_rows(string text) =>
        Assert.Equal(
            [(9, 1.3, null), (10, 2.188, null), (12, 3.892, (double?)null)],
            Made.Read(text).PeakTable!.Select(peak => (peak.Carbon ?? 0, peak.TimeMin, peak.AssignedIndex))
        );

    [Fact]
    public void Placeholders_are_no_names_and_words_for_too_little_are_no_areas()
    {
        var peaks = Made.Read("Name,RT,Area\nn.a.,1,ND\nUnknown,2,<LOQ\n-,3,tr\nNa,4,7").PeakTable!;

        Assert.Equal([null, null, null, "Na"], peaks.Select(peak => peak.Name));
        Assert.Equal([null, null, null, 7], peaks.Select(peak => peak.Area));
    }

    [Theory]
    [InlineData("File,Name,RT,Area\nA,x,1,5\nA,y,2,6\nB,x,1,7\nB,y,2,8")]
    [InlineData("Sample,Name,RT,Area\nA,x,1,5\n,y,2,6\nB,x,1,7\n,y,2,8")]
    [InlineData("A\nName,RT,Area\nx,1,5\ny,2,6\nB\nName,RT,Area\nx,1,7\ny,2,8")]
    [InlineData("Name,RT,Area\nA\nx,1,5\ny,2,6\nB\nx,1,7\ny,2,8")]
    public void Several_samples_are_never_pooled(string text)
    {
        var recording = Made.Read(text);
        var second = Measurer.Measure(recording, new Method { Channel = "B" });

        Assert.Equal(["A", "B"], recording.Parts.Select(part => part.Sample));
        Assert.Equal([7, 8], second.Peaks.Select(peak => peak.Area));
        Assert.Contains(second.Warnings, warning => warning.Contains("this is 'B'"));
    }

    [Theory]
    [InlineData("Name,RT,Area\nx,1,5\ny,,600\nz,3,7", "line 3: 'RT' is missing")]
    [InlineData("Name,RT,Area\nx,1,5\ny,2.o,6\nz,3,7", "line 3: 'RT' is '2.o'")]
    [InlineData("Name,RT,Area\nx,1,5\ny,2,#DIV/0!", "the spreadsheet's error #DIV/0!")]
    [InlineData("carbon,RT\n9,about 1.3\n10,2\n11,3", "line 2: 'RT' is 'about 1.3'")]
    [InlineData("carbon,RT\n9,NaN\n10,2\n11,3", "line 2: 'RT' is 'NaN'")]
    [InlineData("Name,t'R,Area\nx,1,5\ny,2,6", "it is not the time since injection")]
    [InlineData("Name,RT,Area (x1000)\nx,1,5\ny,2,6", "holds a factor")]
    [InlineData("Name,RT,Area\nx,14:02:11,5\ny,14:03:40,6", "times of day")]
    [InlineData("Name;RT;Height;Area\nx;1,5;2.5;1.234\ny;2,5;3.5;2.345", "could be read two ways")]
    public void What_would_need_a_guess_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Made.Read(text)).Message);

    [Fact]
    public void A_homologue_without_a_time_is_warned_of() =>
        Assert.Contains("line 3 has no time", Assert.Single(Made.Read("carbon,RT\n9,1.3\n10,\n11,3").Warnings));

    [Fact]
    public void The_reading_names_each_column_and_each_row_passed_over()
    {
        var recording = Made.Read("Lot 7\nNo.;RT (s);Area %;Area\n1;30,5;40;4\n2;60;60;6\nTotal;;100;10");
        var reading = Measurer.Measure(recording, new Method()).Facts.Reading!;

        Assert.Equal(
            "peak table from text, semicolon-separated, decimal comma, 2 rows, 2 passed over",
            reading.Summary()
        );
        Assert.Equal([null, "time", null, "area"], reading.Columns.Select(column => column.Meaning));
        Assert.Equal("s", reading.Columns[1].Unit);
        Assert.Equal(
            [("line 1", "above the data"), ("line 5", "a total")],
            reading.PassedOver.Select(row => (row.Place, row.Reason))
        );
    }

    [Theory]
    [InlineData("When,Area,Size\n30,1,7\n90,2,8", "When=time (s)", "Size=area")]
    [InlineData("1,30,7\n2,90,8", "2=time (s)", "3=area")]
    public void The_users_word_overrules_a_heading(string text, params string[] meanings) =>
        Assert.Equal([(0.5, 7), (1.5, 8)], Read(text, meanings).PeakTable!.Select(peak => (peak.TimeMin, peak.Area)));

    [Fact]
    public void A_misspelt_meaning_is_refused_and_one_for_an_absent_column_is_recorded()
    {
        const string text = "Name,RT,Size\nx,1,5\ny,2,6";

        Assert.Contains(
            "cannot be read as 'arae'",
            Assert.Throws<InputException>(() => Read(text, "Size=arae")).Message
        );
        Assert.Contains("No column is headed 'Szie'", Assert.Single(Read(text, "Szie=area").Reading!.Assumptions));
    }

    [Fact]
    public void Tables_of_random_cells_are_read_or_refused_and_never_crash()
    {
        string[] cells =
            "RT|Time|Area|Name|Sample|Signal|C|Index|min|Total|1|2|3|1,234|2.5|01:30|4 s|5%|n.a.|#REF!|# x|x||".Split(
                '|'
            );
        var random = new Random(16);
        var read = 0;
        for (var trial = 0; trial < 600; trial++)
        {
            var width = random.Next(1, 5);
            string Row(int row) =>
                string.Join(
                    ';',
                    random.GetItems(row == 0 ? cells[..10] : cells[(random.Next(4) == 0 ? 0 : 10)..], width)
                );
            var file = new SourceFile(
                "t",
                Made.Utf8(string.Join('\n', Enumerable.Range(0, random.Next(1, 7)).Select(Row)))
            );
            foreach (var use in (string[])["run", "library", "sequence", "vant-hoff"])
                read += Formats.Tables.TablePreview.Of(file, use).Refusal is null ? 1 : 0;
        }
        Assert.InRange(read, 10, 1200);
    }

    private static Recording Read(string text, params string[] meanings) =>
        Recording.ReadWith(
            new("t", Made.Utf8(text)),
            new() { ReadAs = [.. meanings.Select(one => ColumnMeaning.Parse(one)!)] }
        );
}
