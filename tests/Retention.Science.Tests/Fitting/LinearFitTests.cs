using Retention.Science.Fitting;

namespace Retention.Science.Tests.Fitting;

public class LinearFitTests
{
    [Fact]
    public void A_line_and_its_errors_follow_the_closed_form()
    {
        // Sxx = 5, Sxy = 7, and the squared residuals sum to 0.2.
        var fit = LinearFit.Line([1, 2, 3, 4], [2, 3, 5, 6])!;

        Assert.Equal(1.4, fit.Coefficients[1], 1e-12);
        Assert.Equal(0.5, fit.Coefficients[0], 1e-12);
        Assert.Equal(Math.Sqrt(0.1 / 5), fit.Error(1)!.Value, 1e-12);
        Assert.Equal(Math.Sqrt(0.1 / 4), fit.ErrorOf(1, 2.5)!.Value, 1e-12);
    }

    [Fact]
    public void Points_that_fix_no_line_give_no_fit() => Assert.Null(LinearFit.Line([2, 2, 2], [1, 2, 3]));

    [Fact]
    public void A_line_through_two_points_claims_no_error() => Assert.Null(LinearFit.Line([1, 2], [1, 3])!.Error(1));
}
