"""The figures of one assessment."""

from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure

from ringstar_cli.algorithms.registry import title_of
from ringstar_cli.assessment.assess import Assessment
from ringstar_cli.assessment.convergence import convergence
from ringstar_cli.assessment.friedman import Ranking, rank_across_instances
from ringstar_cli.report.point_plot import plot_points
from ringstar_cli.report.study.attainment_plots import (
    plot_attainment_difference,
    plot_surface_shifts,
    plot_surfaces,
)
from ringstar_cli.report.study.batch_tables import INDICATOR_TITLES
from ringstar_cli.report.study.indicator_plots import (
    plot_boxes,
    plot_convergence,
    plot_critical_difference,
)
from ringstar_cli.report.style import Palette, Picture, legend_below
from ringstar_cli.report.text import for_plot
from ringstar_cli.storage.files import safe_name


class Figures:
    """Makes the pictures of an assessment."""

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._palette = Palette(assessment.labels)

    def all(self, pair: Sequence[str] | None = None) -> Iterator[Picture]:
        """Every picture. Attainment differences are between `pair`, or each instance's best two."""
        assessment = self._assessment
        if not assessment.is_tuning:
            yield from self.critical_differences()
        for instance, runs in assessment.groups.items():
            yield self.boxes([instance])
            if assessment.is_tuning:
                continue
            yield self.best_front(instance)
            yield self.attainment(instance, list(runs))
            rivals = pair or list(assessment.medians(instance).index[:2])
            if len(rivals) == 2 and all(label in runs for label in rivals):
                yield self.difference(instance, rivals)
            yield from self.over_time(instance)

    def boxes(self, instances: Sequence[str]) -> Picture:
        """Figures 5 and 6: a row of two box-plots per instance."""
        indicators = self._assessment.indicators

        def draw(figure: Figure) -> None:
            grid = figure.subplots(len(instances), 2, squeeze=False, sharey="row")
            for instance, row in zip(instances, grid, strict=True):
                runs = indicators[indicators["instance"] == instance].groupby(
                    "algorithm", sort=False
                )
                for ax, (indicator, title) in zip(row, INDICATOR_TITLES.items(), strict=True):
                    plot_boxes(
                        ax,
                        {label: group[indicator].to_numpy() for label, group in runs},
                        self._palette,
                    )
                    ax.set_title(f"{for_plot(instance)}: {title}")

        height = sum(0.9 + 0.3 * len(self._assessment.groups[instance]) for instance in instances)
        caption = (
            f"Both indicators over the runs on {', '.join(instances)}. Further left is better."
        )
        return Picture(f"boxplot_{safe_name(instances[0])}", caption, (9, min(height, 60)), draw)

    def best_front(self, instance: str) -> Picture:
        """Figures 7 and 9."""
        result = self._assessment.instances[instance]

        def draw(figure: Figure) -> None:
            ax = figure.subplots()
            plot_points(ax, result.reference, color="#333333")
            ax.set_title(f"{for_plot(instance)}: {title}, {result.reference_size:,} points")

        title, caption = (
            "the best front found",
            f"The non-dominated points of all runs on {instance}.",
        )
        if self._assessment.reference_origin:
            title, caption = (
                "the reference front",
                f"What the runs on {instance} are measured against.",
            )
        return Picture(f"front_{safe_name(instance)}", caption, (6.5, 4.2), draw)

    def attainment(self, instance: str, labels: Sequence[str]) -> Picture:
        """Figures 8, 10 and 15."""
        names = " and ".join(map(title_of, labels)) if len(labels) <= 2 else "each algorithm"
        result = self._assessment.instances[instance]

        def draw(figure: Figure) -> None:
            left, right = figure.subplots(1, 2)
            plot_surfaces(left, result, labels, self._palette)
            plot_surface_shifts(right, result, labels, self._palette)
            left.set_title(f"{for_plot(instance)}: 90% attainment surfaces")
            right.set_title("The same, magnified (lower is better)")
            legend_below(figure, left.lines)

        caption = (
            f"What at least 90% of the runs of {names} attain on {instance}. On the right, how far "
            "each surface must move in both scaled costs to reach the best front, averaged by "
            "stretch."
        )
        return Picture(f"attainment_{safe_name(instance)}", caption, (10, 4.4), draw)

    def difference(self, instance: str, pair: Sequence[str]) -> Picture:
        """The difference between two empirical attainment functions."""
        names = " and ".join(map(title_of, pair))

        def draw(figure: Figure) -> None:
            ax = figure.subplots()
            plot_attainment_difference(
                ax, self._assessment.instances[instance], pair, self._palette
            )
            ax.set_title(f"{for_plot(instance)}: attainment difference")

        caption = (
            f"Which of {names} more often comes within a given distance of each point of the best "
            f"front on {instance}."
        )
        return Picture(f"difference_{safe_name(instance)}", caption, (7.5, 4.2), draw)

    def over_time(self, instance: str) -> Iterator[Picture]:
        """Hypervolume over the budget, where runs recorded it."""
        unit, clock, quartiles = convergence(self._assessment.groups[instance])

        def draw(figure: Figure) -> None:
            ax = figure.subplots()
            plot_convergence(ax, unit, clock, quartiles, self._palette)
            ax.set_title(f"{for_plot(instance)}: hypervolume over the budget")
            legend_below(figure, ax.lines)

        caption = (
            f"Median and quartiles of the hypervolume still missing on {instance}. Lower is better."
        )
        if quartiles:
            yield Picture(f"convergence_{safe_name(instance)}", caption, (7.5, 4.2), draw)

    def critical_differences(self) -> Iterator[Picture]:
        """A diagram per indicator, where there are several instances."""
        for indicator, title in INDICATOR_TITLES.items():
            if ranking := rank_across_instances(self._assessment.indicators, indicator):
                yield self._critical_difference(ranking, indicator, title)

    def _critical_difference(self, ranking: Ranking, indicator: str, title: str) -> Picture:
        def draw(figure: Figure) -> None:
            ax = figure.subplots()
            plot_critical_difference(ax, ranking, self._palette)
            ax.set_title(
                f"Mean rank by {title} on {ranking.instances} instances\nFriedman p = "
                f"{ranking.p_value:.2g}, critical difference {ranking.critical_difference:.2f}"
            )

        caption = (
            f"Ranks by {title}; 1 is best. A bar joins algorithms that Nemenyi's test "
            "cannot tell apart."
        )
        return Picture(
            f"critical_difference_{indicator}",
            caption,
            (7.5, 1.8 + 0.2 * len(ranking.mean_ranks)),
            draw,
        )
